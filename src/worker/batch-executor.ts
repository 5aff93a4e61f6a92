import { Injectable } from '@nestjs/common';
import type { Trace } from '../engine/core/trace.js';
import type { RunRemarks } from '../engine/experiment/run-remarks.js';
import type { RunMetrics } from '../engine/experiment/run-task.js';
import type { Solution } from '../engine/experiment/seek-goal.js';
import type { Step } from '../engine/optimize/next-step.js';
import { frozenScenario } from '../experiments/definitions.js';
import { Database } from '../platform/database/database.js';
import { Settings } from '../platform/settings.js';
import { ThreadPool } from '../platform/threads/thread-pool.js';
import type { Claim } from './batch-claims.js';
import { attemptsSoFar, choosesRound, pointsSoFar } from './search-rounds.js';
import type { TaskIdentity, TaskOutcome } from './simulation.thread.js';
import { Simulator } from './simulator.js';
import { TraceCache } from './trace-cache.js';
import type { Turn } from './turns.js';

/** A task that has taken this many workers down with it is failed. */
const MAX_LOSSES = 5;
const LETHAL = `${MAX_LOSSES} workers were lost while running this`;

export interface FinishedTask extends TaskIdentity {
  readonly outcome: TaskOutcome;
  readonly reused: boolean;
}

export interface BatchResult {
  /** The first tasks of the batch. The others are still to be done. */
  readonly tasks: FinishedTask[];
  readonly seconds: number;
  /** From a batch that chooses a round of `optimize`. */
  readonly step?: Step;
}

interface StoredRun {
  readonly fingerprint: string;
  readonly metrics: RunMetrics;
  readonly remarks: RunRemarks | null;
  readonly details: string | null;
  readonly solution: Solution | null;
}

/** Gets the outcomes of a batch's tasks: from earlier runs where it can, else from a thread. */
@Injectable()
export class BatchExecutor {
  private readonly simulators: ThreadPool<Simulator>;

  constructor(
    settings: Settings,
    private readonly database: Database,
    private readonly traces: TraceCache,
  ) {
    // The worker decides how many batches it has in hand.
    this.simulators = new ThreadPool(Infinity, () => new Simulator(settings));
  }

  execute(claim: Claim, turn: Turn, signal: AbortSignal): Promise<BatchResult> {
    return this.simulators.use(async (simulator) => {
      const traceIds = await this.open(simulator, claim);
      await simulator.call('setAttempts', await attemptsSoFar(this.database, claim.experimentId));
      if (choosesRound(claim)) return this.chooseRound(simulator, claim, traceIds);
      const identities = await simulator.call('identify', claim);
      const earlier = await this.earlierOutcomes(identities);
      const fresh = identities.map(({ task }) => task).filter((task) => !earlier.has(task));

      const lethal = claim.losses >= MAX_LOSSES;
      const traces = await this.load(fresh.length > 0 && !lethal ? traceIds : new Map());
      const startedAt = turn.seconds;
      const outcomes = lethal
        ? [{ error: LETHAL }]
        : fresh.length === 0
          ? []
          : await simulator.run(fresh, traces, turn, signal);

      const tasks: FinishedTask[] = [];
      for (const identity of identities) {
        const outcome = earlier.get(identity.task) ?? outcomes.shift();
        if (!outcome) break;
        tasks.push({ ...identity, outcome, reused: earlier.has(identity.task) });
      }
      return { tasks, seconds: turn.seconds - startedAt };
    });
  }

  private async chooseRound(
    simulator: Simulator,
    claim: Claim,
    traceIds: Map<string, string>,
  ): Promise<BatchResult> {
    if (claim.losses >= MAX_LOSSES) throw new Error(LETHAL);
    const points = await pointsSoFar(this.database, claim.experimentId);
    const step = await simulator.call('step', { points, traces: await this.load(traceIds) });
    return { tasks: [], seconds: 0, step };
  }

  private async load(traceIds: Map<string, string>): Promise<Map<string, Trace>> {
    const traces = new Map<string, Trace>();
    for (const [reference, id] of traceIds) traces.set(reference, await this.traces.get(id));
    return traces;
  }

  /** Has the thread take up the experiment, and gives the trace id of each reference. */
  private async open(
    simulator: Simulator,
    { experimentId: id, teamId }: Claim,
  ): Promise<Map<string, string>> {
    const uses = await this.database.experimentTrace.findMany({ where: { experimentId: id } });
    // A trace cannot be deleted while an unfinished experiment uses it.
    const traceIds = new Map(uses.map((use) => [use.reference, use.traceId as string]));
    if (!(await simulator.call('isOpen', id))) {
      const { text: scenario } = await frozenScenario(this.database, id);
      await simulator.call('open', { id, teamId, scenario, traceIds });
    }
    return traceIds;
  }

  private async earlierOutcomes(identities: TaskIdentity[]): Promise<Map<number, TaskOutcome>> {
    const wanted = identities.flatMap(({ runs }) => runs.map(({ fingerprint }) => fingerprint));
    const rows = await this.database.$queryRaw<StoredRun[]>`
      SELECT run.* FROM unnest(${wanted}::text[]) AS wanted, LATERAL (
        SELECT fingerprint, metrics, remarks, details, solution FROM "Run"
        WHERE fingerprint = wanted LIMIT 1
      ) run`;
    const stored = new Map(rows.map((row) => [row.fingerprint, row]));
    const outcomes = new Map<number, TaskOutcome>();
    for (const { task, runs } of identities) {
      const found = runs.flatMap(({ fingerprint }) => stored.get(fingerprint) ?? []);
      if (found.length < runs.length) continue;
      outcomes.set(task, {
        runs: found.map(({ metrics }) => metrics),
        remarks: found.map(({ remarks }) => remarks ?? {}),
        details: found[0].details ?? undefined,
        solution: found[0].solution ?? undefined,
      });
    }
    return outcomes;
  }
}
