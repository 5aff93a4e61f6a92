import { formatValue } from '../core/format.js';
import type { Random } from '../core/random.js';
import { sampleSharesOf, type RequestTrace, type SampleShares } from '../core/trace.js';
import type { Warning } from '../core/warning.js';
import { share, studentT95, summarise } from '../statistics/summary.js';
import { selectRows } from './requests.js';

/** With fewer objects than this in the scaled cache, a few of them decide the result. */
const ENOUGH_OBJECTS = 1000;
/** Of the estimate of the error. Each costs one more pass over the sample, at the most. */
const DEGREES_OF_FREEDOM = 6;

type Counted = keyof SampleShares;
export type Interval = readonly [low: number, high: number];

/** A tenth of the objects in a tenth of the space hit about as often as all in the whole. */
export function scaledCapacity(capacity: number, { sampleRate }: RequestTrace): number {
  return sampleRate < 1 ? Math.round(capacity * sampleRate) : capacity;
}

/**
 * What a sample's misses say of the whole log's. The misses of unpopular objects scale with the
 * share of objects. But the sample has more or less than that share of the requests, as it holds or
 * lacks a few popular objects, and the difference misses as popular objects do: hardly ever in a
 * large cache, and always in none.
 */
export class SampledMisses {
  private readonly popularMissRatios: Record<Counted, number>;

  /** `missed` has 1 in each row that missed. Rows before `firstRow` are the warm-up. */
  constructor(
    private readonly log: RequestTrace,
    private readonly missed: Uint8Array,
    private readonly firstRow: number,
    storesAnything: boolean,
  ) {
    this.popularMissRatios = {
      requests: storesAnything ? this.popularMissRatio('requests') : 1,
      bytes: storesAnything ? this.popularMissRatio('bytes') : 1,
    };
  }

  /** The whole log's requests or bytes, and those that miss, from some stretch of the sample's. */
  scaleUp(counted: Counted, all: number, missed: number): [all: number, missed: number] {
    const wholeAll = all / sampleSharesOf(this.log)[counted];
    const popular = this.popularMissRatios[counted];
    const wholeMissed = popular * wholeAll + (missed - popular * all) / this.log.sampleRate;
    return [wholeAll, Math.max(0, Math.min(wholeAll, wholeMissed))];
  }

  /**
   * The 95% intervals of the whole log's hit ratios. The sample is dealt by object into smaller ones,
   * and their spread gives its own error. `play` runs one through a cache that is scaled to it.
   */
  intervals(
    play: (log: RequestTrace) => Uint8Array,
    objectsHeld: number,
    random: Random,
  ): Record<Counted, Interval> {
    // A cache that holds many objects can be cut into more parts, and then fewer deals will do.
    const room = Math.floor((2 * objectsHeld) / ENOUGH_OBJECTS);
    const parts = Math.max(2, Math.min(DEGREES_OF_FREEDOM + 1, room));
    const deals = Array.from({ length: Math.ceil(DEGREES_OF_FREEDOM / (parts - 1)) }, (_, deal) =>
      this.playParts(parts, play, random.stream(deal)),
    );
    const { log } = this;
    const interval = (counted: Counted): Interval => {
      const sampled = this.totals(counted, this.missed);
      const [all, missed] = this.scaleUp(counted, sampled.all, sampled.missed);
      const popular = this.popularMissRatios[counted];
      let variance = 0;
      for (const played of deals) {
        const residuals = played.map((part) => part[counted].missed - popular * part[counted].all);
        variance += (parts * (summarise(residuals).stddev ?? 0) ** 2) / deals.length;
      }
      const error = Math.sqrt(variance * (1 - log.sampleRate)) / log.sampleRate;
      // How often popular objects miss is itself a guess, which may be wrong by as much again.
      const doubt = popular * (all - sampled.all / log.sampleRate);
      const margin = Math.hypot(studentT95(deals.length * (parts - 1)) * error, doubt);
      return [Math.max(0, 1 - (missed + margin) / all), Math.min(1, 1 - (missed - margin) / all)];
    };
    return { requests: interval('requests'), bytes: interval('bytes') };
  }

  private playParts(
    parts: number,
    play: (log: RequestTrace) => Uint8Array,
    random: Random,
  ): Record<Counted, Totals>[] {
    const { log } = this;
    const partOf = new Uint8Array(log.fileCount ?? log.objectCount).map(() => random.below(parts));
    return Array.from({ length: parts }, (_, part) => {
      const rows = rowsOfPart(log.files ?? log.objects, partOf, part);
      const missed = new Uint8Array(log.objects.length);
      if (rows.length > 0) {
        const sampleRate = log.sampleRate / parts;
        const smaller = { ...selectRows(log, rows), sampleRate, sampleShares: undefined };
        play(smaller).forEach((mark, i) => (missed[rows[i]] = mark));
      }
      return {
        requests: this.totals('requests', missed, rows),
        bytes: this.totals('bytes', missed, rows),
      };
    });
  }

  /** Over the measured rows, or those of them that are among `rows`. */
  private totals(counted: Counted, missed: Uint8Array, rows?: Int32Array): Totals {
    const totals = { all: 0, missed: 0 };
    for (let i = 0; i < (rows ?? missed).length; i++) {
      const row = rows ? rows[i] : i;
      if (row < this.firstRow) continue;
      const weight = counted === 'bytes' ? this.log.sizes[row] : 1;
      totals.all += weight;
      totals.missed += weight * missed[row];
    }
    return totals;
  }

  /**
   * How often an object's later requests miss, with each object weighed by its requests. It is
   * squared, as the objects that a sample lacks are more popular still, and miss less.
   */
  private popularMissRatio(counted: Counted): number {
    const { objects, sizes, objectCount } = this.log;
    const askedBefore = new Float64Array(objectCount);
    let [all, missed] = [0, 0];
    for (let row = 0; row < objects.length; row++) {
      const amount = counted === 'bytes' ? sizes[row] : 1;
      const weight = row < this.firstRow ? 0 : askedBefore[objects[row]] * amount;
      askedBefore[objects[row]] += amount;
      all += weight;
      missed += weight * this.missed[row];
    }
    return share(missed, all) ** 2;
  }
}

interface Totals {
  readonly all: number;
  readonly missed: number;
}

function rowsOfPart(objects: Int32Array, partOf: Uint8Array, part: number): Int32Array {
  const rows = new Int32Array(objects.length);
  let count = 0;
  for (let row = 0; row < objects.length; row++) {
    if (partOf[objects[row]] === part) rows[count++] = row;
  }
  return rows.subarray(0, count);
}

/** About how many of a sample's objects fit in a cache of this many bytes, once it is scaled. */
export function objectsHeldIn(cacheSize: number, log: RequestTrace): number {
  const sizes = new Float64Array(log.objectCount);
  log.objects.forEach((object, row) => (sizes[object] = log.sizes[row]));
  const known = sizes.filter((size) => size > 0);
  return Math.min(known.length, scaledCapacity(cacheSize, log) / summarise(known).mean);
}

export function smallSample(objectsHeld: number): Warning[] {
  if (objectsHeld >= ENOUGH_OBJECTS) return [];
  const message =
    `The sampled log leaves fewer than ${formatValue(ENOUGH_OBJECTS)} objects in the scaled cache, ` +
    'so the result and its interval may both be far off. Raise sample, or read the whole log.';
  return [{ code: 'small-sample', message }];
}
