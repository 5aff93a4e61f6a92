import { CacheStatus, isLoggedHit } from '../../core/cache-status.js';
import type { RequestTrace } from '../../core/trace.js';
import { isHit } from '../../http/outcome.js';
import { storedBytes } from '../../http/servers/server.js';
import { summarise } from '../../statistics/summary.js';
import type { Figure } from '../advice.js';
import { outlasting, withEdge, type Rule, type Settings } from '../settings.js';
import type { Subject } from '../subject.js';
import { repeatedRows } from './by-edge.js';
import { gatherEvidence, type Evidence } from './evidence.js';
import { refine, type Fitting } from './refine.js';
import { sizeWithin, startsFrom } from './starts.js';
import { bestCut, NO_CUT } from './thresholds.js';

/** A setting must explain this many rows, and this share of them, to be believed. */
const LEAST_ROWS = 6;
const LEAST_SHARE = 0.002;
/** Two fits that differ on a smaller share of the rows cannot be told apart. */
const CLOSE = 0.01;
const CONVINCING = 0.97;
const SIZE_BLOCKS = 5;

export interface FittedCache {
  readonly settings: Settings;
  /** Settings that fit about as well, with an idle time in place of a size or the reverse. */
  readonly rival?: Settings;
  /** Of the whole log's rows that have a cache status: the repeated ones, and those that agree. */
  readonly repeats: number;
  readonly agreed: number;
  readonly repeated: Uint8Array;
  readonly cacheSize: Figure | null;
  /** The most bytes that LRU needed for a logged hit. */
  readonly leastSize: number;
  /** The rules whose lifetime was taken on trust, because the log would look the same without it. */
  readonly assumed: readonly Rule[];
}

/** Gives each row's `Outcome` at the edge. */
type Play = (settings: Settings) => Uint8Array;

/**
 * Finds the settings under which `cdn` does what the logged cache did, row by row. Where it searches
 * on a sample, `playWhole` plays the last candidates, for a caller that has more use for those runs.
 */
export function fitCache(subject: Subject, playWhole?: Play): FittedCache {
  const { bench, server, prepared, kinds, fileBytes, span } = subject;
  const { whole, sample } = bench;
  const revalidates = whole.cacheStatuses?.includes(CacheStatus.revalidated);
  const base = withEdge(subject.untouched, {
    inactive: server.defaults.inactive < span ? outlasting(span) : undefined,
    revalidate: (revalidates && !server.defaults.revalidate) || undefined,
  });
  const onSample = new Judge(subject, sample, base);
  const onWhole = bench.isSampled ? new Judge(subject, whole, base, playWhole) : onSample;
  const fitting: Fitting = {
    server,
    base,
    hasRanges: whole.files !== undefined,
    sizes: [Math.min(fileBytes.all, 4 * fileBytes.mean), fileBytes.all],
    score: (settings) => onSample.score(settings),
    convincing: CONVINCING * onSample.repeats,
  };

  const evidence = gatherEvidence(prepared, kinds, (bytes) => storedBytes(server, bytes));
  // A cache that keeps the token in its key misses for that reason alone.
  const starts = [{ ...base, cacheKey: undefined }, base, ...startsFrom(base, evidence, server)];
  // Under a steady load an idle time looks much like a size, so each gets a fit of its own.
  const isIdle = ({ edge }: Settings): boolean => edge.inactive !== base.edge.inactive;
  const start = onSample.best(starts.filter((one) => !isIdle(one)));
  const byIdle = starts.filter(isIdle);
  const fits = [start, ...(byIdle.length > 0 ? [onSample.best(byIdle)] : [])].map((one) =>
    refine(one, fitting),
  );
  const closest = onSample.best(fits);
  const isClose = (other: Settings): boolean =>
    onSample.agreed(closest) - onSample.agreed(other) < CLOSE * onSample.repeats;
  const isOdd = isIdle(closest) && !isRoundTime(closest.edge.inactive ?? 0);
  const refined = isOdd && isClose(fits[0]) ? fits[0] : closest;
  // The evidence is of the whole log, so its size is free of the sample's error.
  const { cacheSize } = start.edge;
  const isResized =
    bench.isSampled && cacheSize !== undefined && refined.edge.cacheSize !== undefined;
  const [plain, assuming] = [false, true].map((assume) =>
    subject.withChangingFiles(refined, assume),
  );
  const isHarmless = onSample.agreed(assuming) >= onSample.agreed(plain) - onSample.price;
  const marked = isHarmless ? assuming : plain;
  const settings = isResized ? onWhole.best([marked, withEdge(marked, { cacheSize })]) : marked;
  return {
    settings,
    rival: fits.find((other) => isIdle(other) !== isIdle(refined) && isClose(other)),
    repeats: onWhole.repeats,
    agreed: onWhole.agreed(settings),
    repeated: onWhole.repeated,
    cacheSize: sizeFigure(settings, evidence),
    leastSize:
      evidence.distances.values[
        evidence.distances.descending.find((row) => evidence.hits[row] > 0) ?? -1
      ] ?? 0,
    assumed:
      marked.origin.rules?.filter((rule, i) => rule.maxAge !== plain.origin.rules?.[i].maxAge) ??
      [],
  };
}

/** Whether someone is likely to have configured it. */
function isRoundTime(seconds: number): boolean {
  const unit = [10, 60, 600].findIndex((most) => seconds <= most);
  return seconds % ([1, 5, 60][unit] ?? 300) === 0;
}

/** Holds settings against the logged status of one log's repeated requests. */
class Judge {
  readonly repeated: Uint8Array;
  readonly repeats: number;
  /** The rows that one more setting must explain. */
  readonly price: number;
  private readonly statuses: Uint8Array;
  private readonly known = new Map<string, number>();

  constructor(
    private readonly subject: Subject,
    log: RequestTrace,
    private readonly base: Settings,
    private readonly play: Play = (settings) => subject.bench.outcomes(log, settings),
  ) {
    const statuses = (this.statuses = log.cacheStatuses as Uint8Array);
    this.repeated = repeatedRows(subject.bench.prepared(log, subject.bench.tokens));
    let repeats = 0;
    for (let row = 0; row < statuses.length; row++) {
      if (statuses[row] !== CacheStatus.unknown) repeats += this.repeated[row];
    }
    this.repeats = repeats;
    this.price = Math.max(LEAST_ROWS, LEAST_SHARE * repeats);
  }

  agreed(settings: Settings): number {
    const { statuses, repeated } = this;
    const { bench } = this.subject;
    const key = JSON.stringify(bench.paramsOf(settings, {}));
    let agreed = this.known.get(key);
    if (agreed !== undefined) return agreed;
    const outcomes = this.play(settings);
    agreed = 0;
    for (let row = 0; row < outcomes.length; row++) {
      if (!repeated[row] || statuses[row] === CacheStatus.unknown) continue;
      if (isHit(outcomes[row]) === isLoggedHit(statuses[row])) agreed++;
    }
    this.known.set(key, agreed);
    return agreed;
  }

  score(settings: Settings): number {
    const { edge, origin } = settings;
    const fitted = [
      ...Object.entries(edge).map(
        ([name, value]) => value !== this.base.edge[name as keyof typeof edge],
      ),
      origin.fetchTime !== this.base.origin.fetchTime,
      origin.maxAge !== undefined,
      settings.cacheKey !== this.base.cacheKey,
    ];
    const count = fitted.filter(Boolean).length + (origin.rules?.length ?? 0);
    // Either of these can stand in for part of the other, so the two together must be clearly better.
    const hasBoth = edge.inactive !== this.base.edge.inactive && edge.cacheSize !== undefined;
    const handicap = hasBoth ? CLOSE * this.repeats : 0;
    return this.agreed(settings) - this.price * count - handicap;
  }

  /** The earliest of the best. */
  best(candidates: readonly Settings[]): Settings {
    return candidates.reduce((best, other) =>
      this.score(other) > this.score(best) ? other : best,
    );
  }
}

/** The interval is from the sizes that the evidence gives in each block of time by itself. */
function sizeFigure(
  { edge: { cacheSize, minUses = 1 } }: Settings,
  evidence: Evidence,
): Figure | null {
  if (cacheSize === undefined) return null;
  const { distances, hits, times, missesBefore } = evidence;
  const ascending = times.toSorted();
  const logSizes = Array.from({ length: SIZE_BLOCKS }, (_, block) => {
    const [from, to] = [block, block + 1].map(
      (n) => ascending[Math.floor((n * times.length) / SIZE_BLOCKS)] ?? Infinity,
    );
    const cut = bestCut(
      distances,
      hits,
      (row) => missesBefore[row] >= minUses && times[row] >= from && times[row] < to,
    );
    return cut === NO_CUT || cut.low === 0 ? [] : [Math.log(sizeWithin(cut))];
  }).flat();
  const { mean, ci95 } = summarise(logSizes);
  if (!ci95 || logSizes.length < 3) return { mean: cacheSize, ci95: null };
  return {
    mean: cacheSize,
    ci95: [cacheSize * Math.exp(ci95[0] - mean), cacheSize * Math.exp(ci95[1] - mean)],
  };
}
