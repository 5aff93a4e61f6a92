/** Rows beyond a limit must hold this many more misses than hits, and clearly more than chance. */
const LEAST_GAIN = 8;
const DEVIATIONS = 3;

/** A value for each row of evidence, and the rows from its greatest value down. */
export class Feature {
  readonly descending: Uint32Array;

  constructor(readonly values: Float64Array) {
    this.descending = new Uint32Array(values.length).map((_, row) => row);
    this.descending.sort((a, b) => values[b] - values[a]);
  }
}

/** Any limit from `low` up to `high` parts the hits from the misses equally well. */
export interface Cut {
  readonly low: number;
  readonly high: number;
}

export const NO_CUT: Cut = { low: Infinity, high: Infinity };

/**
 * The limit past which the rows that `count` are best called misses. It is `standing` itself unless
 * another is clearly better.
 */
export function bestCut(
  { values, descending }: Feature,
  hits: Uint8Array,
  counts: (row: number) => boolean,
  standing = NO_CUT,
): Cut {
  // Each is taken over the rows beyond a limit. A gain is their misses less their hits.
  let [gain, rows, previous] = [0, 0, Infinity];
  let atStanding = { gain, rows };
  let best = { gain, rows, cut: NO_CUT };
  const consider = (next: number): void => {
    if (gain > best.gain) best = { gain, rows, cut: { low: next, high: previous } };
    if (previous > standing.low) atStanding = { gain, rows };
  };
  for (const row of descending) {
    if (!counts(row)) continue;
    if (values[row] < previous) consider(values[row]);
    gain += hits[row] ? -1 : 1;
    rows++;
    previous = values[row];
  }
  consider(0);
  const chance = DEVIATIONS * Math.sqrt(Math.abs(best.rows - atStanding.rows));
  return best.gain - atStanding.gain >= Math.max(LEAST_GAIN, chance) ? best.cut : standing;
}
