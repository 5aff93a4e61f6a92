import { InputError } from '../engine/core/input-error.js';
import { Plan } from '../engine/experiment/plan.js';
import type { Scenario } from '../engine/experiment/scenario.js';
import { serve } from '../platform/threads/serve.js';
import type { TraceMention } from '../traces/traces.service.js';

/** A scenario whose every point is valid. */
export interface ValidScenario {
  readonly scenario: Scenario;
  /** The first point's parameters, with every default filled in. */
  readonly params: object;
  readonly pointCount: number;
  readonly runCount: number;
  readonly taskCount: number;
  readonly mentions: TraceMention[];
}

const MAX_TRACES = 1000;

const methods = {
  check(document: unknown): ValidScenario {
    const plan = new Plan(document);
    const mentions = plan.validate().map(({ ref: { key, kind, source }, path }) => {
      if (typeof source === 'string') return { reference: key, kind, source, path };
      throw InputError.at(path, 'the server opens no file; upload it, and give its name or id');
    });
    if (mentions.length > MAX_TRACES)
      throw InputError.at('params', `names over ${MAX_TRACES} traces`);
    const { scenario, mostPoints: pointCount, runCount, taskCount } = plan;
    const params = JSON.parse(JSON.stringify(plan.firstPoint().params)) as object;
    return { scenario, params, pointCount, runCount, taskCount, mentions };
  },
};

export type CheckThreadMethods = typeof methods;

serve(methods);
