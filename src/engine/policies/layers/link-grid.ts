import { formatValue } from '../../core/format.js';
import { LimitError } from '../../core/input-error.js';
import { StochasticKnapsack } from '../../network/stochastic-knapsack.js';
import { selectPercentile } from '../../statistics/summary.js';
import { sumUncached } from './placement.js';
import type { StreamTable } from './stream-table.js';

const MAX_UNITS = 5_000_000;
/** A second or two of a processor. */
const MAX_STEPS = 1e9;
/** Units in the median layer, when rates must be rounded: what we aim at, and the least. */
const FINE = 25;
const COARSE = 4;

/** The link in whole units, as the knapsack needs it. It is the same for every placement. */
export interface LinkGrid {
  /** Bits a second. */
  readonly unit: number;
  /** Units in the link, and in the widest stream that fits it. */
  readonly capacity: number;
  readonly widest: number;
  /** Whether every layer is a whole number of units. */
  readonly exact: boolean;
  /** About how long one solution takes. */
  readonly steps: number;
}

/** In the rates' common unit if that can be solved, and otherwise in a round one. */
export function linkGrid(table: StreamTable, link: number, givenUnit?: number): LinkGrid {
  const { rates, videoCount, streamCount } = table;
  const streamRates = sumUncached(table, new Uint8Array(videoCount), rates);
  const widestRate = streamRates.reduce((widest, rate) => Math.max(widest, rate));
  const common = commonUnit(rates);
  const units = givenUnit ? [givenUnit] : [...(common ? [common] : []), ...roundUnits(rates)];
  for (const unit of units) {
    const capacity = Math.floor((link / unit) * (1 + 1e-12));
    const widest = Math.min(capacity, Math.ceil(widestRate / unit) + 1);
    const steps = StochasticKnapsack.steps(capacity, widest, streamCount);
    if (capacity > MAX_UNITS || steps > MAX_STEPS) continue;
    return { unit, capacity, widest, steps, exact: common !== undefined && common % unit === 0 };
  }
  const [size, unit] = [link, units[units.length - 1]].map((rate) => formatValue(rate, 'bit/s'));
  throw LimitError.at(
    givenUnit ? 'params.bandwidthUnit' : 'params.originLink',
    `a link of ${size} in units of ${unit} is too fine-grained to compute; ` +
      'set a coarser bandwidthUnit, or simulate a placement that needs no analysis',
  );
}

/** The greatest common divisor, if all rates are whole bits a second. */
function commonUnit(rates: Float64Array): number | undefined {
  if (!rates.every(Number.isInteger)) return undefined;
  return rates.reduce((a, b) => {
    while (b > 0) [a, b] = [b, a % b];
    return a;
  });
}

/** Units from the series 1, 2, 5, 10, from fine to coarse. */
function roundUnits(rates: Float64Array): number[] {
  const median = selectPercentile(rates.slice(), 0.5);
  const decade = 10 ** Math.floor(Math.log10(median / FINE));
  const series = [0.5, 1, 2, 5, 10, 20, 50].map((step) => step * decade);
  const finest = series.findLastIndex((unit) => unit <= median / FINE);
  return series.slice(finest).filter((unit) => unit <= median / COARSE);
}
