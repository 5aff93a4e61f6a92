import { formatValue } from '../engine/core/format.js';
import type { Trace } from '../engine/core/trace.js';
import type { Settings } from '../platform/settings.js';
import { Thread } from '../platform/threads/thread.js';
import type {
  MemoryLimit,
  RunEvent,
  SimulationThreadMethods,
  TaskOutcome,
} from './simulation.thread.js';
import type { Turn } from './turns.js';

const ENTRY = new URL('./simulation.thread.js', import.meta.url);

/** A batch whose tasks prove slower than was guessed hands the rest back after this long. */
const BUDGET_MS = 1000;

const CLOCK_MS = 100;

/** A thread that runs tasks within the time and memory limits of a run. */
export class Simulator extends Thread<SimulationThreadMethods> {
  private readonly memoryMessage: string;
  private readonly runSeconds: number;

  constructor({ runBytes, runSeconds }: Settings) {
    const message = pastLimit('memory', formatValue(runBytes, 'bytes'), 'REELSIM_RUN_MEMORY_LIMIT');
    super(ENTRY, {
      workerData: { bytes: runBytes, message } satisfies MemoryLimit,
      resourceLimits: { maxOldGenerationSizeMb: Math.ceil(runBytes / 2 ** 20) },
    });
    this.memoryMessage = message;
    this.runSeconds = runSeconds;
  }

  /** The outcomes of as many of the first tasks as were finished. Aborting fails none of them. */
  async run(
    tasks: number[],
    traces: ReadonlyMap<string, Trace>,
    turn: Turn,
    signal: AbortSignal,
  ): Promise<TaskOutcome[]> {
    const outcomes: TaskOutcome[] = [];
    const stop = new AbortController();
    const onAbort = (): void => stop.abort();
    let runBeganAt = turn.seconds;
    const timer = setInterval(() => {
      if (turn.seconds - runBeganAt < this.runSeconds) return;
      const limit = formatValue(this.runSeconds, 'seconds');
      stop.abort(new Error(pastLimit('time', limit, 'REELSIM_RUN_TIME_LIMIT')));
    }, CLOCK_MS);
    const onEvent = (event: RunEvent): void => {
      runBeganAt = turn.seconds;
      if (event !== 'run') outcomes.push(event);
    };
    signal.addEventListener('abort', onAbort);
    try {
      signal.throwIfAborted();
      await this.call(
        'run',
        { tasks, traces, budgetMs: BUDGET_MS, gate: turn.gate.state },
        { onEvent, signal: stop.signal },
      );
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const reason = code === 'ERR_WORKER_OUT_OF_MEMORY' ? this.memoryMessage : message;
      if (!signal.aborted) outcomes.push({ error: reason });
    } finally {
      clearInterval(timer);
      signal.removeEventListener('abort', onAbort);
    }
    return outcomes.slice(0, tasks.length);
  }
}

function pastLimit(what: string, limit: string, variable: string): string {
  return `the run passed its ${what} limit of ${limit}, which ${variable} sets`;
}
