import { createHash } from 'node:crypto';
import { workerData } from 'node:worker_threads';
import { Inputs, TraceRef } from '../engine/core/trace-ref.js';
import type { Trace } from '../engine/core/trace.js';
import { Plan } from '../engine/experiment/plan.js';
import type { PointHead } from '../engine/experiment/point-result.js';
import { runTask, type TaskResult } from '../engine/experiment/run-task.js';
import type { TriedPoint } from '../engine/optimize/best.js';
import { nextStep, type Step } from '../engine/optimize/next-step.js';
import type { Attempt } from '../engine/optimize/problem.js';
import { ENGINE_VERSION } from '../engine/version.js';
import { serve } from '../platform/threads/serve.js';
import { limitAllocations } from './allocation-limit.js';
import { Gate } from './gate.js';

export interface MemoryLimit {
  readonly bytes: number;
  readonly message: string;
}

export interface OpenExperiment {
  readonly id: string;
  readonly teamId: string;
  /** As JSON. */
  readonly scenario: string;
  /** The id of the trace that each reference stands for. */
  readonly traceIds: ReadonlyMap<string, string>;
}

export interface TaskIdentity {
  readonly task: number;
  readonly point: number;
  readonly head: PointHead;
  readonly runs: readonly { replication: number; fingerprint: string }[];
}

/** Details cross as JSON text, which is how they are stored: the main thread never parses them. */
export type TaskOutcome = (Omit<TaskResult, 'details'> & { details?: string }) | { error: string };

/** Sent as each run of a task begins, but for its first, and with the outcome as each task ends. */
export type RunEvent = TaskOutcome | 'run';

const memoryLimit = workerData as MemoryLimit;
limitAllocations(memoryLimit.bytes, memoryLimit.message);

/** Kept between batches, along with whatever the engine has derived from the traces. */
let current: OpenExperiment & { plan: Plan; inputs?: Inputs };

const methods = {
  isOpen: (id: string): boolean => current?.id === id,

  open(experiment: OpenExperiment): void {
    current = { ...experiment, plan: new Plan(JSON.parse(experiment.scenario)) };
  },

  setAttempts(attempts: readonly Attempt[]): void {
    current.plan.attempts = attempts;
  },

  step({ points, traces }: { points: string; traces: ReadonlyMap<string, Trace> }): Step {
    return nextStep(current.plan, JSON.parse(points) as TriedPoint[], new Inputs(traces));
  },

  identify({ firstTask, taskCount }: { firstTask: number; taskCount: number }): TaskIdentity[] {
    const { plan } = current;
    let last: { point: number; head: PointHead; hash: string } | undefined;
    return Array.from({ length: taskCount }, (_, offset) => {
      const task = firstTask + offset;
      const point = plan.pointOf(task);
      if (last?.point !== point) last = { point, ...identifyPoint(point) };
      const { head, hash } = last;
      const runs = plan
        .replicationsOf(task)
        .map((replication) => ({ replication, fingerprint: `${hash}/${replication}` }));
      return { task, point, head, runs };
    });
  },

  /** Runs tasks in order, and starts no more once `budgetMs` has gone. */
  run(
    input: {
      tasks: number[];
      traces: ReadonlyMap<string, Trace>;
      budgetMs: number;
      gate: Int32Array;
    },
    report: (event: RunEvent) => void,
  ): void {
    const inputs = (current.inputs ??= new Inputs(input.traces));
    const gate = new Gate(input.gate);
    const deadline = performance.now() + input.budgetMs;
    for (const task of input.tasks) {
      let runs = 0;
      const beforeRun = (): void => {
        if (runs++ > 0) report('run');
        gate.pass();
      };
      try {
        const { details, ...result } = runTask(current.plan, task, inputs, beforeRun);
        report({ ...result, details: details && JSON.stringify(details) });
      } catch (error) {
        report({ error: (error as Error).message });
      }
      if (performance.now() > deadline) return;
    }
  },
};

/** The hash covers everything that decides a point's numbers, and the team that may reuse them. */
function identifyPoint(index: number): { head: PointHead; hash: string } {
  const { plan, teamId, traceIds } = current;
  const { model, seed, replications } = plan.scenario;
  const point = plan.point(index);
  const head = plan.head(index, point);
  const search = plan.goal ? [plan.goal, replications] : head.sampleRate;
  const text = JSON.stringify(
    [teamId, ENGINE_VERSION, model, seed, point.params, search],
    function (this: Record<string, unknown>, key: string, value: unknown): unknown {
      const original = this[key];
      return original instanceof TraceRef ? traceIds.get(original.key) : value;
    },
  );
  const hash = createHash('sha256').update(text).digest('base64url').slice(0, 27);
  return { head, hash };
}

export type SimulationThreadMethods = typeof methods;

serve(methods);
