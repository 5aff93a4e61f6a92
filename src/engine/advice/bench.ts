import type { JsonObject } from '../core/json.js';
import { Random } from '../core/random.js';
import type { RequestTrace } from '../core/trace.js';
import { idleSettings } from '../models/cdn/checks.js';
import { keyedLog } from '../models/cdn/log/keyed-log.js';
import { measureLog, type MeasuredLog } from '../models/cdn/log/measure-log.js';
import { playLog } from '../models/cdn/log/play-log.js';
import { prepareLog, type PreparedLog } from '../models/cdn/log/prepared-log.js';
import { fields, type CdnSetup } from '../models/cdn/params.js';
import { parseInput } from '../schema/validation.js';
import { sampleFiles } from '../workload/sample-files.js';
import type { CacheKey, Settings, Tier } from './settings.js';

/** A larger log is searched on a sample of about this many rows, if that has enough files. */
const SAMPLE_ROWS = 100_000;
const LEAST_SAMPLE_FILES = 5000;
const MOST_SAMPLED = 0.3;

/** What a run is measured under. It changes no outcome. */
export type Terms = { readonly warmup?: number | string; readonly prices?: JsonObject };

/** Runs settings of `cdn` on one log, or on a sample of it. */
export class Bench {
  /** The whole log itself, where that is small. */
  readonly sample: RequestTrace;

  constructor(
    readonly whole: RequestTrace,
    /** The tokens that were found in its URLs. */
    readonly tokens: CacheKey | undefined,
    private readonly beforeRun?: () => void,
  ) {
    const { files } = this.prepared(whole, tokens);
    const rate = Math.max(
      SAMPLE_ROWS / files.ofRow.length,
      LEAST_SAMPLE_FILES / files.sizes.length,
    );
    this.sample = rate > MOST_SAMPLED ? whole : sampleFiles(whole, rate, files.ofRow);
  }

  get isSampled(): boolean {
    return this.sample !== this.whole;
  }

  /** A log as a cache with this key sees it. */
  prepared(log: RequestTrace, cacheKey: CacheKey | undefined): PreparedLog {
    return prepareLog(keyedLog(log, cacheKey));
  }

  /** Each row's `Outcome` at the edge. */
  outcomes(log: RequestTrace, settings: Settings): Uint8Array {
    return playLog(...this.start(log, settings, {})).outcomes;
  }

  measure(log: RequestTrace, settings: Settings, terms: Terms): MeasuredLog {
    return measureLog(...this.start(log, settings, terms));
  }

  /** As a scenario takes them, which refuses a setting that would do nothing. */
  paramsOf(settings: Settings, terms: Terms): JsonObject {
    const setup = parseInput(fields, settings);
    const idle = idleSettings(setup, { lifetimes: this.whole.maxAges !== undefined });
    const inUse = (name: string, tier?: Tier): JsonObject | undefined => {
      const isIdle = (key: string): boolean =>
        idle.some(({ path }) => path === `${name}.${key}`) ||
        (key === 'evictEvery' && tier?.cacheSize === undefined);
      return tier && Object.fromEntries(Object.entries(tier).filter(([key]) => !isIdle(key)));
    };
    const tiers = { edge: inUse('edge', settings.edge), shield: inUse('shield', settings.shield) };
    return JSON.parse(JSON.stringify({ ...settings, ...tiers, ...terms })) as JsonObject;
  }

  setupOf(settings: Settings, terms: Terms): CdnSetup {
    return parseInput(fields, this.paramsOf(settings, terms));
  }

  private start(
    log: RequestTrace,
    settings: Settings,
    terms: Terms,
  ): [RequestTrace, CdnSetup, Random] {
    this.beforeRun?.();
    return [this.prepared(log, settings.cacheKey).log, this.setupOf(settings, terms), firstRun()];
  }
}

/** The draws of a scenario's first replication under the default seed. */
export const firstRun = (): Random => new Random(1).stream(0);
