import type { Outcome } from './outcome.js';

const OUTCOME_BITS = 4;
const OUTCOME_MASK = (1 << OUTCOME_BITS) - 1;

/**
 * What a cache knows of each object that it was asked for. Times are read straight from their arrays,
 * since V8 allocates for a fraction that a call returns.
 */
export class Entries {
  /** When it stops being fresh, or would have, had it been kept. */
  readonly expiries: Float64Array;
  readonly lastRequests: Float64Array;
  /** The misses that count towards `minUses`. */
  readonly uses: Int32Array;
  /** The fetch's id + 1, above the cause of absence. */
  private readonly states: Int32Array;
  /** Made when a version is above 0. */
  private versions?: Int32Array = undefined;

  constructor(private readonly room: number) {
    this.expiries = new Float64Array(room);
    this.lastRequests = new Float64Array(room);
    this.uses = new Int32Array(room);
    this.states = new Int32Array(room);
  }

  /** Reads what a request will, with no branch on it, so that many such reads can overlap. */
  preload(entry: number): number {
    return this.states[entry] ^ this.expiries[entry] ^ this.lastRequests[entry];
  }

  /** Why it is not held; 0 if it was never asked for. */
  absenceOf(entry: number): Outcome {
    return (this.states[entry] & OUTCOME_MASK) as Outcome;
  }

  setAbsence(entry: number, cause: Outcome): void {
    this.states[entry] = (this.states[entry] & ~OUTCOME_MASK) | cause;
  }

  /** The id of the latest fetch under way that is to fill it, or NONE. */
  fetchOf(entry: number): number {
    return (this.states[entry] >> OUTCOME_BITS) - 1;
  }

  setFetch(entry: number, id: number): void {
    this.states[entry] = ((id + 1) << OUTCOME_BITS) | (this.states[entry] & OUTCOME_MASK);
  }

  /** Which version of a changing file is held. */
  versionOf(entry: number): number {
    return this.versions ? this.versions[entry] : 0;
  }

  setVersion(entry: number, version: number): void {
    if (version === 0 && !this.versions) return;
    (this.versions ??= new Int32Array(this.room))[entry] = version;
  }
}
