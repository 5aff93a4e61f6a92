import { InputError } from '../engine/core/input-error.js';
import { Plan } from '../engine/experiment/plan.js';
import type { Scenario } from '../engine/experiment/scenario.js';
import { serve } from '../platform/threads/serve.js';
import type { TraceMention } from '../traces/traces.service.js';
import { abridged } from './abridge.js';

/** A scenario whose every point is valid. */
export interface ValidScenario {
  /** With its long lists cut short if `isAbridged`, as are `params`. */
  readonly scenario: Scenario;
  /** The first point's parameters, with every default filled in. */
  readonly params: object;
  readonly isAbridged: boolean;
  /** Both of them whole, as JSON, and their size together. */
  readonly texts: { readonly scenario: string; readonly params: string };
  readonly bytes: number;
  readonly pointCount: number;
  readonly runCount: number;
  readonly taskCount: number;
  readonly mentions: TraceMention[];
}

const MAX_TRACES = 1000;
const SMALL_BYTES = 64_000;

const methods = {
  check(json: string): ValidScenario {
    const plan = new Plan(JSON.parse(json));
    const mentions = plan.validate().map(({ ref: { key, kind, source }, path }) => {
      if (typeof source === 'string') return { reference: key, kind, source, path };
      throw InputError.at(path, 'the server opens no file; upload it, and give its name or id');
    });
    if (mentions.length > MAX_TRACES)
      throw InputError.at('params', `names over ${MAX_TRACES} traces`);
    const { scenario, mostPoints: pointCount, runCount, taskCount } = plan;
    const texts = {
      scenario: JSON.stringify(scenario),
      params: JSON.stringify(plan.firstPoint().params),
    };
    const bytes = Buffer.byteLength(texts.scenario) + Buffer.byteLength(texts.params);
    const isAbridged = bytes > SMALL_BYTES;
    const whole = { scenario, params: JSON.parse(texts.params) as object };
    const documents = isAbridged ? abridged(whole) : whole;
    return { ...documents, isAbridged, texts, bytes, pointCount, runCount, taskCount, mentions };
  },
};

export type CheckThreadMethods = typeof methods;

serve(methods);
