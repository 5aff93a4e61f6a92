import type { Fields, Summary, Warning } from '../client/types.js';

export interface Setup {
  readonly metrics: Record<string, Summary | undefined>;
  readonly space: number | null;
  readonly met: boolean;
}

export interface Change {
  readonly text: string;
  readonly ownersDecision: boolean;
}

/** What the page reads of `GET /v1/advice/{id}`. */
export interface Advice {
  readonly name: string;
  readonly answer: string;
  readonly caveat: string | null;
  readonly server: string;
  readonly log: {
    readonly requests: number;
    readonly bytes: number;
    readonly duration: number;
    readonly start: string | null;
    readonly warmup: { readonly requests: number; readonly seconds: number };
  };
  readonly goals: { metric: string; bound: string; target: number; met: boolean }[];
  readonly fit: {
    readonly hitRatio: number;
    readonly loggedHitRatio: number;
    readonly agreement: number;
    readonly cacheSize: Summary | null;
    readonly settings: string[];
    readonly overTime: Record<'time' | 'logged' | 'simulated', (number | null)[]>;
  } | null;
  readonly today: Setup | null;
  readonly misses: { cause: string; share: number; byteShare: number }[];
  readonly best: Setup & {
    readonly spaceInterval: [number, number] | null;
    readonly changes: Change[];
    readonly config: string;
  };
  readonly alternatives: (Change & { effect: string; available: boolean })[];
  readonly machines: {
    readonly machines: number;
    readonly disksEach: number;
    readonly limitedBy: string;
    readonly busiest: { readonly rate: number };
  } | null;
  readonly intervals: string;
  readonly warnings: Warning[];
  readonly scenario: Fields;
}
