import type { Best } from '../optimize/best.js';
import type { PointResult } from './point-result.js';
import type { ResultWarning } from './warning-tally.js';

/** What a result says of itself, beside its points. */
export interface Findings {
  readonly warnings: readonly ResultWarning[];
  /** With `optimize`: how many points were tried, and the answer. */
  readonly evaluations?: number | null;
  readonly best?: Best | null;
}

export interface Result extends Findings {
  readonly points: readonly PointResult[];
}
