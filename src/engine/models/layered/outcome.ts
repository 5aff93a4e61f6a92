import type { JsonObject } from '../../core/json.js';
import type { Warning } from '../../core/warning.js';
import type { CachedLayers } from '../../policies/layers/placement.js';
import type { StreamTable } from '../../policies/layers/stream-table.js';
import type { LayeredMetric } from './metrics.js';

/** What is cached, and for what demand. */
export interface Offering {
  readonly table: StreamTable;
  readonly placement: CachedLayers;
  readonly arrivalRate: number;
}

/** What either method finds out about one placement. */
export interface Outcome {
  /** By stream: requests for it, and those that get nothing, in any one unit. */
  readonly asked: Float64Array;
  readonly lost: Float64Array;
  /** The revenue of all that was asked. */
  readonly earned: number;
  /** The metrics and details that are the method's own. */
  readonly metrics: Partial<Record<LayeredMetric, number>>;
  readonly details: JsonObject;
  readonly warnings?: readonly Warning[];
}
