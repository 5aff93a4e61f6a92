import type { JsonObject } from '../core/json.js';
import type { Warning } from '../core/warning.js';
import type { Cause } from '../http/outcome.js';

/** A figure of one log, with the 95% interval that its blocks of time give. */
export type Figure = {
  readonly mean: number;
  readonly ci95: readonly [low: number, high: number] | null;
};

export type Figures = Readonly<Record<string, Figure>>;

/** What was read. */
export type LogFacts = {
  readonly format: string;
  /** In ISO 8601; null for a log without dates. */
  readonly start: string | null;
  readonly end: string | null;
  readonly skipped: number;
  readonly requests: number;
  readonly objects: number;
  readonly bytes: number;
  /** Seconds from the first request to the last. */
  readonly duration: number;
  /** How many caches wrote it. */
  readonly edges: number;
  /** The share of its objects that was read. */
  readonly sampleRate: number;
  /** As logged, over the whole log; null without a cache status. */
  readonly hitRatio: number | null;
  readonly byteHitRatio: number | null;
  /** The tokens that were left out of its URLs. */
  readonly dropped: { readonly dropParams: string[]; readonly dropPath: number[] };
  /** Leading requests that the figures leave out, and the seconds that they span. */
  readonly warmup: { readonly requests: number; readonly seconds: number };
};

/** Today's cache as the log reveals it. */
export type Fit = {
  /** Those of `cdn` without the workload. The ratios are what they give. */
  readonly params: JsonObject;
  readonly hitRatio: number;
  readonly byteHitRatio: number;
  /** What the real cache did on the same rows. */
  readonly loggedHitRatio: number;
  readonly loggedByteHitRatio: number;
  /** The share of repeated requests where the model and the real cache did the same. */
  readonly agreement: number;
  /** Each cache's bytes; null where the log shows no lack of space. */
  readonly cacheSize: Figure | null;
  /** The fitted settings in words. */
  readonly settings: string[];
  readonly overTime: { time: number[]; logged: (number | null)[]; simulated: (number | null)[] };
};

export type Misses = {
  readonly cause: Cause;
  /** Of all misses, and of their bytes. */
  readonly share: number;
  readonly byteShare: number;
};

export type Change = {
  /** Such as "Collapse concurrent requests". */
  readonly text: string;
  /** Set for a longer lifetime, which only the owner of the content can allow. */
  readonly ownersDecision: boolean;
};

/** One way to run the cache, measured after the warm-up. */
export type Setup = {
  /** Those of `cdn` without the workload, in base units. */
  readonly params: JsonObject;
  readonly metrics: Figures;
  /** The bytes of all caches together; null where they are not limited. */
  readonly space: number | null;
  readonly met: boolean;
};

export type Recommendation = Setup & {
  /** Where the space would lie on other nights like this one; null if one may be out of reach. */
  readonly spaceInterval: readonly [low: number, high: number] | null;
  readonly changes: Change[];
  /** The lines to put in the server's configuration. */
  readonly config: string;
};

export type Alternative = Setup &
  Change & {
    /** What it gains and costs beside the recommendation. */
    readonly effect: string;
    /** False where the server cannot do it. */
    readonly available: boolean;
  };

export type GoalOutcome = {
  readonly metric: string;
  readonly bound: 'atLeast' | 'atMost';
  readonly target: number;
  readonly met: boolean;
};

/** One metric by the space of all caches, under today's settings and the recommended ones. */
export type Curve = {
  readonly metric: string;
  readonly space: number[];
  readonly recommended: number[];
  /** Null where the two are the same. */
  readonly today: number[] | null;
};

/** The machines that carry the busiest interval with one of them down. */
export type Machines = {
  readonly machines: number;
  readonly disksEach: number;
  readonly disks: number;
  readonly limitedBy: 'link' | 'disks' | 'space';
  /** Its start and length in seconds, and its bit/s. */
  readonly busiest: { readonly at: number; readonly seconds: number; readonly rate: number };
  /** Reads a second: in that interval, and the most that one machine admits. */
  readonly reads: number;
  readonly readsEach: number;
};

export type Advice = {
  /** The advice in a sentence. */
  readonly answer: string;
  /** What to know before the answer, where the log cannot bear it out; else null. */
  readonly caveat: string | null;
  /** The log's name. */
  readonly name: string;
  readonly server: string;
  readonly log: LogFacts;
  readonly goals: GoalOutcome[];
  readonly fit: Fit | null;
  /** The fitted cache, measured as the recommendation is. */
  readonly today: Setup | null;
  /** Today's, or without a cache status the recommendation's. Largest first. */
  readonly misses: Misses[];
  readonly best: Recommendation;
  readonly alternatives: Alternative[];
  readonly curve: Curve;
  readonly machines: Machines | null;
  /** What the intervals mean and leave out. */
  readonly intervals: string;
  readonly warnings: Warning[];
  /** A `cdn` scenario that reproduces the recommendation. */
  readonly scenario: JsonObject;
};
