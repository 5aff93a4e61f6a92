import type { SegmentMap } from '../../layouts/segment-map.js';

/** Covers what rounding leaves behind when sizes are not whole bytes. */
const SLACK = 1 + 1e-12;

/** One proxy's storage: its part of the actual segment map, and the bytes that this takes. */
export class Shelf {
  used = 0;

  constructor(
    private readonly actual: SegmentMap,
    private readonly proxy: number,
    private readonly sizes: Float64Array,
    readonly capacity: number,
  ) {}

  has(segment: number): boolean {
    return this.actual.has(segment, this.proxy);
  }

  hasRoomFor(segment: number): boolean {
    return this.used + this.sizes[segment] <= this.capacity * SLACK;
  }

  /** At most this many of `segments` fit at once. */
  mostHeld(segments: Int32Array): number {
    const { sizes } = this;
    const longest = segments.reduce((most, segment) => Math.max(most, sizes[segment]), 1);
    const short = segments.reduce((count, segment) => count + Number(sizes[segment] < longest), 0);
    return Math.min(segments.length, short + Math.ceil(this.capacity / longest) + 1);
  }

  add(segment: number): void {
    this.actual.add(segment, this.proxy);
    this.used += this.sizes[segment];
  }

  remove(segment: number): void {
    this.actual.remove(segment, this.proxy);
    this.used -= this.sizes[segment];
  }
}

/** Decides what stays on one shelf. */
export interface Replacement {
  noteHit?(segment: number): void;
  /** Stores a segment that is not held, if room can be made. Returns how many were evicted. */
  offer(segment: number, time: number): number;
}
