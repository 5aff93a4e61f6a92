import type { JsonObject } from '../engine/core/json.js';
import type { Trace } from '../engine/core/trace.js';

export interface Reading {
  readonly trace: Trace;
  /** The counts and the profile, which take time that a plain run need not spend. */
  profile(audience?: JsonObject): JsonObject;
}

/** A trace that the next file may add to. */
export interface Gathering {
  /** Called once, after the last file. */
  finish(): Reading;
}
