import type { ParamSchema } from '../../reference/param-rows.js';

export type Fields = Record<string, unknown>;

export interface Page<Item> {
  readonly items: Item[];
  readonly nextCursor: string | null;
}

/** A page as GraphQL gives it. */
export interface Connection<Item> {
  readonly nodes: Item[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

export interface Issue {
  readonly path: string;
  readonly message: string;
}

export interface Metric {
  readonly name: string;
  readonly unit: string;
  readonly description: string;
  readonly headline: boolean;
  readonly better: 'more' | 'less';
}

export interface Model {
  readonly name: string;
  readonly description: string;
  readonly schema: ParamSchema;
  readonly metrics: Metric[];
  readonly example: Fields;
}

export interface Trace {
  readonly id: string;
  readonly name: string;
  readonly kind: string;
  readonly format: string;
  readonly options: Fields;
  readonly summary: Fields;
  readonly storedBytes: number;
  readonly createdAt: string;
}

export interface Experiment {
  readonly id: string;
  readonly name: string;
  readonly model: string;
  readonly status: 'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled';
  readonly progress: { readonly done: number; readonly failed: number; readonly total: number };
  readonly reusedRuns: number;
  readonly error: string | null;
  readonly sweepKeys: string[];
  readonly replications: number;
  readonly engineVersion: number;
  readonly scenarioId: string | null;
  readonly scheduleId: string | null;
  readonly createdAt: string;
  readonly finishedAt: string | null;
}

export interface WrittenGoal {
  readonly metric: string;
  readonly atLeast?: number | string;
  readonly atMost?: number | string;
}

export interface Definition {
  readonly scenario: Fields & {
    readonly description?: string;
    readonly solve?: WrittenGoal & { readonly vary: string; readonly want: 'smallest' | 'largest' };
    readonly optimize?: {
      readonly minimize?: string;
      readonly maximize?: string;
      readonly goals?: WrittenGoal[];
      readonly vary: Fields;
    };
  };
  /** The first point's, with every default filled in. */
  readonly params: Fields;
  readonly traceIds: string[];
}

export interface Summary {
  readonly mean: number;
  readonly ci95: readonly [number, number] | null;
}

export interface Point {
  readonly index: number;
  readonly params: Fields;
  readonly metrics: Record<string, Summary | undefined>;
  readonly solution?: { value: number; met: boolean; note: string | null } | null;
  readonly error?: string | null;
  readonly warnings?: Warning[];
}

export interface Warning {
  readonly message: string;
  /** Of a whole result: how many of its points it concerns. */
  readonly pointCount?: number;
}

/** What `optimize` found. Where nothing meets the goals, it is the closest. */
export interface Best extends Point {
  readonly met: boolean;
  readonly note: string | null;
}

/** A page of results, with what holds for all of them. */
export interface Outcome {
  readonly points: Point[];
  readonly warnings?: Warning[];
  readonly best?: Best | null;
}

/** A stored scenario: its document, and beside that what the server knows of it. */
export type Scenario = Fields & {
  readonly id: string;
  readonly revision: number;
  readonly name: string;
  readonly description: string | null;
  readonly model: string;
  readonly createdAt: string;
  readonly updatedAt: string;
};

export interface Schedule {
  readonly id: string;
  readonly name: string;
  readonly scenarioId: string;
  readonly cron: string;
  readonly timezone: string;
  readonly overlap: string;
  readonly paused: boolean;
  readonly nextRunAt: string | null;
}

/** What the page of an experiment is about. */
export interface Subject {
  readonly experiment: Experiment;
  readonly definition: Definition;
  readonly model: Model;
}

/** The model of an experiment that is an advice. */
export const ADVICE = 'advice';
