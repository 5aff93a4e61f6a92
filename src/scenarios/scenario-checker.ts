import { Injectable } from '@nestjs/common';
import { LimitError } from '../engine/core/input-error.js';
import { stringify } from '../platform/json-text.js';
import { ThreadPool } from '../platform/threads/thread-pool.js';
import { Thread } from '../platform/threads/thread.js';
import { TracesService } from '../traces/traces.service.js';
import type { CheckThreadMethods, ValidScenario } from './check.thread.js';

const ENTRY = new URL('./check.thread.js', import.meta.url);
const CHECKS_AT_ONCE = 3;
const CHECK_SECONDS = 60;

export interface CheckedScenario extends ValidScenario {
  readonly traces: { reference: string; traceId: string }[];
}

/** Validates every point of a scenario, off the main thread since there may be 100,000. */
@Injectable()
export class ScenarioChecker {
  private readonly threads = new ThreadPool(
    CHECKS_AT_ONCE,
    () => new Thread<CheckThreadMethods>(ENTRY),
  );

  constructor(private readonly traces: TracesService) {}

  /** Also finds the traces that the scenario's names stand for now. */
  async check(teamId: string, document: unknown): Promise<CheckedScenario> {
    const valid = await this.validate(teamId, document);
    const traces = [];
    for (const mention of valid.mentions) {
      const traceId = await this.traces.resolve(teamId, mention);
      traces.push({ reference: mention.reference, traceId });
    }
    return { ...valid, traces };
  }

  validate(teamId: string, document: unknown): Promise<ValidScenario> {
    const check = (thread: Thread<CheckThreadMethods>): Promise<ValidScenario> => {
      const signal = AbortSignal.timeout(CHECK_SECONDS * 1000);
      return thread.call('check', stringify(document), { signal }).catch((error: unknown) => {
        if (!signal.aborted) throw error;
        throw LimitError.at('sweep', `checking its points takes over ${CHECK_SECONDS} s; split it`);
      });
    };
    return this.threads.use(check, { teamId });
  }
}
