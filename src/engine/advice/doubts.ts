import { CacheStatus, isLoggedHit } from '../core/cache-status.js';
import { formatValue } from '../core/format.js';
import { sourceOf } from '../core/trace-source.js';
import type { Warning, WarningCode } from '../core/warning.js';
import { objectsHeldIn, smallSample } from '../workload/sampling.js';
import type { Window } from '../workload/warmup.js';
import type { Advice } from './advice.js';
import { tokensInWords } from './changes.js';
import { isRatio } from './figures.js';
import type { FittedCache } from './fit/fit-cache.js';
import { loggedShares } from './log-facts.js';
import type { CacheKey } from './settings.js';
import type { Subject } from './subject.js';
import { capitalised, duration, percent, size, spelledOut } from './words.js';

const LEAST_AGREEMENT = 0.9;
const MOST_GAP = 0.05;
const LEAST_REQUESTS = 1000;
const LEAST_REPEATS = 100;
/** A share of requests or bytes that is worth a warning, and one that comes before the answer. */
const [NOTABLE, GRAVE] = [0.02, 0.05];
/** A cache that the log fills fewer times than this is still warming for much of it. */
const LEAST_FILLS = 1.5;

/** A warning, which is `grave` if the answer should not be read without it. */
type Doubt = Warning & { readonly grave?: boolean };

export interface Grounds {
  readonly subject: Subject;
  readonly fitted?: FittedCache;
  readonly window: Window;
  readonly advice: Pick<Advice, 'log' | 'fit' | 'best' | 'goals'>;
  /** The share of the recommendation's misses that are first requests. */
  readonly coldShare: number;
}

/** One warning of each kind, and the gravest doubt by itself. */
export function doubtsOf(grounds: Grounds): Pick<Advice, 'caveat' | 'warnings'> {
  const doubts = [ofLength, ofFit, ofSample, ofGoals, ofReader].flatMap((find) => [
    ...find(grounds),
  ]);
  const messages = new Map<WarningCode, string[]>();
  for (const { code, message } of doubts)
    messages.set(code, [...(messages.get(code) ?? []), message]);
  return {
    caveat: doubts.find(({ grave }) => grave)?.message ?? null,
    warnings: [...messages].map(([code, texts]) => ({ code, message: texts.join(' ') })),
  };
}

function* ofLength({ subject, fitted, window, advice }: Grounds): Generator<Doubt> {
  const { log, best } = advice;
  if (window.rows < LEAST_REQUESTS) {
    const message = `Only ${formatValue(window.rows)} requests are measured, which is too few to size a cache by. Give a night's log.`;
    yield { code: 'short-run', message, grave: true };
  }
  const early = fitted && hitsFromBefore(subject, fitted, window);
  if (early && Math.max(early.requests, early.bytes) > NOTABLE) {
    const message =
      `The log is too short for this cache: ${percent(early.requests)} of the measured requests ` +
      `(${percent(early.bytes)} of their bytes) hit files that were cached before its ${duration(log.duration)} began. ` +
      'A simulated cache starts empty, so its hit ratios are too low by up to that much, and no ' +
      'size should be cut on this evidence. Give a longer log.';
    yield { code: 'cold-start', message, grave: Math.max(early.requests, early.bytes) > GRAVE };
  } else if (best.met && LEAST_FILLS * (best.space ?? 0) > subject.fileBytes.all * subject.edges) {
    const message =
      `All the files in this log come to ${size(subject.fileBytes.all)}, which hardly fills the ` +
      'recommended cache. Over more nights it may need more space. Give a longer log to see.';
    yield { code: 'short-run', message };
  }
}

/** The logged hits after the warm-up that were a file's first request in the log. */
function hitsFromBefore(
  { prepared }: Subject,
  { repeated }: FittedCache,
  window: Window,
): ReturnType<typeof loggedShares> {
  const { cacheStatuses, sizes } = prepared.log;
  const isEarly = (status: number, row: number): boolean => isLoggedHit(status) && !repeated[row];
  return loggedShares(cacheStatuses as Uint8Array, sizes, isEarly, (row) => row >= window.firstRow);
}

function* ofFit({ subject, fitted, window, advice: { fit } }: Grounds): Generator<Doubt> {
  if (!fit || !fitted) return;
  const { cacheStatuses, sizes } = subject.prepared.log;
  if (fitted.repeats < LEAST_REPEATS) {
    const message = `Only ${fitted.repeats} requests repeat an earlier one, so the log shows next to nothing of today's cache.`;
    return yield { code: 'poor-fit', message, grave: true };
  }
  const early = hitsFromBefore(subject, fitted, window)?.requests ?? 0;
  const gap = fit.hitRatio - fit.loggedHitRatio;
  if (fit.agreement < LEAST_AGREEMENT || gap > MOST_GAP || -gap - early > MOST_GAP) {
    const message =
      `No settings of ${subject.server.name === 'ideal' ? 'an LRU cache' : subject.server.name} reproduce this log: the best agree with ` +
      `${percent(fit.agreement)} of repeated requests, and hit ${percent(fit.hitRatio)} where the log shows ` +
      `${percent(fit.loggedHitRatio)}. Take the figures as rough. The log may mix several caches, lack ` +
      'some of their requests, or come from another server or policy.';
    yield { code: 'poor-fit', message, grave: true };
  }
  const passed = loggedShares(
    cacheStatuses as Uint8Array,
    sizes,
    (status) => status === CacheStatus.passed,
  );
  if (passed && passed.requests > NOTABLE) {
    const message = `${percent(passed.requests)} of requests were passed around the cache by a rule of yours, which the model does not know.`;
    yield { code: 'poor-fit', message };
  }
}

function* ofSample({
  subject: { bench, prepared, edges },
  advice: { log, best },
}: Grounds): Generator<Doubt> {
  if (log.sampleRate === 1) return;
  const [few] = smallSample(objectsHeldIn((best.space ?? 0) / edges, prepared.log));
  if (bench.tokens) {
    const message =
      "The log was sampled with a token in its URLs, so most of a file's requests are missing and the " +
      'hit ratios are too low. Read it again with dropParams or dropPath.';
    yield { code: 'small-sample', message, grave: true };
  }
  if (few) yield { ...few, grave: true };
}

function* ofGoals({ advice: { goals, best }, coldShare }: Grounds): Generator<Doubt> {
  for (const { metric, bound, target, met } of goals) {
    if (isRatio(metric) && target > 1) {
      const message = `The goal for ${metric} is ${percent(target)}. Did you mean ${formatValue(target)}%?`;
      yield { code: 'odd-value', message, grave: true };
    } else if (!met && isRatio(metric) && bound === 'atLeast' && coldShare > 0.5) {
      const message =
        `First requests, which any cache must miss, are ${percent(coldShare)} of the misses that hold the ` +
        `${spelledOut(metric)} at ${percent(best.metrics[metric]?.mean ?? 0)}. A longer log may show more.`;
      yield { code: 'cold-start', message };
    }
  }
}

export function tokensDropped(tokens: CacheKey): string {
  return `the URLs hold a token in ${tokensInWords(tokens)}, which was dropped so that one file has one name`;
}

function* ofReader({ subject: { bench }, fitted }: Grounds): Generator<Doubt> {
  if (bench.tokens) {
    const today = fitted && !fitted.settings.cacheKey ? "; today's cache keeps it in its key" : '';
    const message = `${capitalised(tokensDropped(bench.tokens))}${today}.`;
    yield { code: 'reader', message };
  }
  for (const text of sourceOf(bench.whole)?.warnings ?? []) {
    const isDealtWith = bench.tokens && /\bdrop(Params|Path|Query)\b/.test(text);
    if (!isDealtWith) yield { code: 'reader', message: `${capitalised(text)}.` };
  }
}
