import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { Inputs } from '../../engine/core/trace-ref.js';
import type { Trace } from '../../engine/core/trace.js';
import type { Plan } from '../../engine/experiment/plan.js';
import { Thread } from '../../platform/threads/thread.js';
import { claimTasks, type FinishedTask } from './claim-tasks.js';
import type { RunThreadMethods } from './run.thread.js';

const ENTRY = new URL('./run.thread.js', import.meta.url);

interface Helper {
  readonly thread: Thread<RunThreadMethods>;
  /** Its latest call, after which the next is made. */
  last: Promise<void>;
}

/**
 * The threads of one local run. The main thread works too and does not wait for the others to
 * start, so a small scenario is done before they are.
 */
export class Crew {
  private readonly inputs: Inputs;
  private readonly helpers: Helper[] = [];
  private stopped = false;

  constructor(
    private readonly plan: Plan,
    private readonly traces: ReadonlyMap<string, Trace>,
    private readonly threadCount: number,
  ) {
    this.inputs = new Inputs(traces);
  }

  /** Runs the plan's tasks from `first` on. */
  async run(first: number, onDone: (done: FinishedTask) => void): Promise<void> {
    const { plan, helpers, traces } = this;
    const { attempts, scenario, taskCount } = plan;
    const nextTask = new Int32Array(new SharedArrayBuffer(4)).fill(first);
    const work = { scenario, traces, attempts, nextTask };
    let left = taskCount - first;
    while (helpers.length < Math.min(this.threadCount, left) - 1) {
      helpers.push({ thread: new Thread<RunThreadMethods>(ENTRY), last: Promise.resolve() });
    }
    const finished = new Promise<void>((resolve, reject) => {
      const onEvent = (done: FinishedTask): void => {
        onDone(done);
        if (--left === 0) resolve();
      };
      for (const helper of helpers) {
        helper.last = helper.last.then(async () => {
          if (!this.stopped) await helper.thread.call('work', work, { onEvent });
        });
        helper.last.catch(reject);
      }
      const workHere = async (): Promise<void> => {
        // The others are given their work first.
        await yieldToEvents();
        for (const done of claimTasks(plan, this.inputs, nextTask)) {
          onEvent(done);
          await yieldToEvents();
        }
      };
      workHere().catch(reject);
    });
    // The count goes past any task that a later round could add, so that nobody claims by it again.
    await finished.finally(() => Atomics.store(nextTask, 0, plan.runCount));
  }

  stop(): void {
    this.stopped = true;
    for (const { thread } of this.helpers) thread.stop();
  }
}
