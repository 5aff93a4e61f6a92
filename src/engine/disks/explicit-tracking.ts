import { z } from 'zod';
import { formatValue } from '../core/format.js';
import { LimitError } from '../core/input-error.js';
import { seconds } from '../core/quantity.js';
import type { Storage } from './replica-store.js';
import type { CachingPolicy } from './replicating-cache.js';
import { wholeCopies } from './replication.js';
import { RequestRates, type Cohort } from './request-rates.js';

export const explicitPolicy = z
  .strictObject({
    name: z.literal('explicit'),
    slot: seconds().prefault('1min').describe('How often the request rates are estimated'),
    ageingTime: seconds()
      .prefault('10000min')
      .describe('The time in which a request loses all but 1/e of its weight'),
    duplicatesFirst: z
      .boolean()
      .default(false)
      .describe("Evict a surplus duplicate before any object's only copy"),
    rankBy: z
      .enum(['requests', 'bytes'])
      .default('requests')
      .describe(
        'What makes an object popular: its requests, as in the paper, or the bytes that they ask for',
      ),
  })
  .describe('Keeps copies in proportion to estimated popularity');

export type ExplicitChoice = z.output<typeof explicitPolicy>;

export interface TrackingOptions extends ExplicitChoice {
  /** For objects that have their own. */
  readonly ageingTimeOf?: (object: number) => number | undefined;
  /** Bytes, by object, and the seconds that the run spans. */
  readonly bytes: ArrayLike<number>;
  readonly seconds: number;
  readonly storage: Storage;
  readonly groups: number;
  readonly disks: number;
  readonly maxCopies: number;
}

const MAX_SLOTS = 1e15;
const NO_OBJECTS: readonly number[] = [];
/** More than any count of requests. */
const HEAD_START = 2 ** 40;
/** In slots. Nothing outlasts its slot at this ageing time, and a lesser one could round to zero. */
const MIN_AGEING = 1e-3;
/** A large array with few requests in a slot is ranked less often, to keep the work in proportion. */
const RANKED_PER_REQUEST = 100;

/** Section 5.2: keep the copies that Algorithm 2 asks for, and evict only those beyond it. */
export class ExplicitTracking implements CachingPolicy {
  private readonly rates: RequestRates;
  /** The paper's Ĉ. */
  private readonly targets: Int32Array;
  private readonly estimates: Float64Array;
  private readonly lastRequest: Float64Array;
  /** The objects that could earn a copy, from the most popular down. */
  private contenders: number[] = [];
  /** Those whose requests have entered the estimates since the last ranking. */
  private readonly risen = new Set<number>();
  private requests = 0;
  private nextRanking = 0;

  constructor(private readonly options: TrackingOptions) {
    if (options.seconds / options.slot > MAX_SLOTS) {
      const least = formatValue(options.seconds / MAX_SLOTS, 'seconds');
      throw LimitError.at(
        'params.policy.slot',
        `must be at least ${least} for a run of this length`,
      );
    }
    const objectCount = options.storage.sizes.length;
    this.rates = new RequestRates(objectCount, (object) =>
      Math.max(MIN_AGEING, (options.ageingTimeOf?.(object) ?? options.ageingTime) / options.slot),
    );
    this.targets = new Int32Array(objectCount);
    this.estimates = new Float64Array(objectCount);
    this.lastRequest = new Float64Array(objectCount);
  }

  onRequest(object: number, _copies: number, time: number): readonly number[] {
    const slot = Math.floor(time / this.options.slot);
    if (slot > this.rates.slot) {
      for (const requested of this.rates.advanceTo(slot)) this.risen.add(requested);
    }
    // Estimates change only between slots, so Algorithm 2 need not run again at each miss.
    const isDue = this.risen.size > 0 && this.requests >= this.nextRanking;
    const changed = isDue ? this.retarget() : NO_OBJECTS;
    this.rates.count(object, this.options.rankBy === 'bytes' ? this.options.bytes[object] : 1);
    this.lastRequest[object] = ++this.requests;
    return changed;
  }

  wantsCopy(object: number, copies: number): boolean {
    return copies < this.targets[object];
  }

  /** The paper picks "some" object with a surplus; we pick the least recently requested. */
  evictionRank(object: number, copies: number): number {
    if (copies <= this.targets[object]) return Infinity;
    return this.lastRequest[object] - (this.options.duplicatesFirst && copies > 1 ? HEAD_START : 0);
  }

  private retarget(): number[] {
    const { targets } = this;
    const ranked = this.rank();
    const before = ranked.map((object) => targets[object]);
    for (const object of ranked) targets[object] = 0;
    this.contenders = this.withinReach(ranked);
    this.allot();
    this.risen.clear();
    this.nextRanking = this.requests + Math.floor(this.contenders.length / RANKED_PER_REQUEST);
    return ranked.filter((object, i) => targets[object] !== before[i]);
  }

  /** The contenders and the newly requested. The former are in order, which makes the sort quick. */
  private rank(): number[] {
    const { estimates, risen } = this;
    const { sizes, groupSpace } = this.options.storage;
    const ranked = this.contenders
      .filter((object) => !risen.has(object))
      .concat([...risen].filter((object) => sizes[object] <= groupSpace));
    for (const object of ranked) estimates[object] = this.rates.rateOf(object);
    return ranked.sort((a, b) => estimates[b] - estimates[a] || a - b);
  }

  /** Drops those whose betters in their cohort fill the array: only a request can raise them. */
  private withinReach(ranked: readonly number[]): number[] {
    const { storage, groups } = this.options;
    const taken = new Map<Cohort, number>();
    return ranked.filter((object) => {
      const cohort = this.rates.cohortOf(object);
      const ahead = taken.get(cohort) ?? 0;
      taken.set(cohort, ahead + storage.sizes[object]);
      return ahead < groups * storage.groupSpace && this.estimates[object] > 0;
    });
  }

  /** Algorithm 2, with the space of the array in place of its count of disks in step 4. */
  private allot(): void {
    const { targets, contenders } = this;
    const { storage, groups, disks, maxCopies } = this.options;
    const { sizes } = storage;
    const { total } = this.rates;
    let space = groups * storage.groupSpace;
    for (const object of contenders) {
      const share = wholeCopies((this.estimates[object] / total) * disks);
      targets[object] = Math.min(share, maxCopies, Math.floor(space / sizes[object]));
      space -= targets[object] * sizes[object];
    }
    for (let turn = contenders; turn.length > 0;) {
      turn = turn.filter((object) => targets[object] < maxCopies);
      // Whole passes are given at once, since a large array has room for very many.
      const passSpace = turn.reduce((needed, object) => needed + sizes[object], 0);
      const passes = Math.max(1, Math.floor(space / passSpace));
      for (const object of turn) {
        const added = Math.min(passes, maxCopies - targets[object]);
        if (added * sizes[object] > space) return;
        targets[object] += added;
        space -= added * sizes[object];
      }
    }
  }
}
