import { firstAtLeast } from './search.js';

/** Buckets for each value, so that few hold more than one. */
const FINENESS = 4;
const MAX_BUCKETS = 1 << 20;

/** Searches values that ascend from 0, in constant time where they are spread fairly evenly. */
export class BucketIndex {
  /** The first value in each bucket or in a later one, leaving out the 0. */
  private readonly firsts: Int32Array;
  private readonly lastBucket: number;
  private readonly scale: number;

  constructor(private readonly values: Float64Array) {
    this.lastBucket = Math.min(MAX_BUCKETS, FINENESS * values.length);
    this.scale = this.lastBucket / values[values.length - 1];
    this.firsts = new Int32Array(this.lastBucket + 2);
    for (let bucket = 0, index = 1; bucket < this.firsts.length; bucket++) {
      while (index < values.length && this.bucketOf(values[index]) < bucket) index++;
      this.firsts[bucket] = index;
    }
  }

  /** The last index whose value is under `bound`, or else 0. */
  lastBelow(bound: number): number {
    const bucket = this.bucketOf(bound);
    return firstAtLeast(this.values, bound, this.firsts[bucket], this.firsts[bucket + 1]) - 1;
  }

  private bucketOf(value: number): number {
    const place = value * this.scale;
    return place >= this.lastBucket ? this.lastBucket : place > 0 ? place | 0 : 0;
  }
}
