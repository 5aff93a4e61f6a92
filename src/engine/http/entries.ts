import type { Outcome } from './outcome.js';

/** Doubles in a record. Its second half is read as four whole numbers. */
const WIDTH = 4;

/** What a cache knows of each object that it was asked for. A record lies in one cache line. */
export class Entries {
  private readonly times: Float64Array;
  private readonly counts: Int32Array;

  constructor(room: number) {
    this.times = new Float64Array(WIDTH * room);
    this.counts = new Int32Array(this.times.buffer);
  }

  /** When it stops being fresh, or would have, had it been kept. */
  expiryOf(entry: number): number {
    return this.times[WIDTH * entry];
  }

  setExpiry(entry: number, time: number): void {
    this.times[WIDTH * entry] = time;
  }

  lastRequestOf(entry: number): number {
    return this.times[WIDTH * entry + 1];
  }

  setLastRequest(entry: number, time: number): void {
    this.times[WIDTH * entry + 1] = time;
  }

  /** Why it is not held; 0 if it was never asked for. */
  absenceOf(entry: number): Outcome {
    return this.counts[2 * WIDTH * entry + 4] as Outcome;
  }

  setAbsence(entry: number, cause: Outcome): void {
    this.counts[2 * WIDTH * entry + 4] = cause;
  }

  /** The misses that count towards `minUses`. */
  usesOf(entry: number): number {
    return this.counts[2 * WIDTH * entry + 5];
  }

  setUses(entry: number, uses: number): void {
    this.counts[2 * WIDTH * entry + 5] = uses;
  }

  /** Which version of a changing file is held. */
  versionOf(entry: number): number {
    return this.counts[2 * WIDTH * entry + 7];
  }

  setVersion(entry: number, version: number): void {
    this.counts[2 * WIDTH * entry + 7] = version;
  }

  /** The id of the latest fetch under way that is to fill it, or NONE. */
  fetchOf(entry: number): number {
    return this.counts[2 * WIDTH * entry + 6] - 1;
  }

  setFetch(entry: number, id: number): void {
    this.counts[2 * WIDTH * entry + 6] = id + 1;
  }
}
