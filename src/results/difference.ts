import { studentT95, summarise, type Summary } from '../engine/statistics/summary.js';
import type { Difference } from './analysis.types.js';

/** A metric at one point, and what decides the random draws of its runs. */
export interface Sample {
  /** By replication; null where the run did not report it. At least one did. */
  readonly values: readonly (number | null)[];
  readonly seed: number;
  readonly model: string;
  readonly engineVersion: number;
}

/** `a` less `b`. Runs that met the same traffic are compared in pairs, which cancels its noise. */
export function difference(a: Sample, b: Sample): Difference {
  const differences = a.values.flatMap((value, i) => {
    const other = b.values[i] ?? null;
    return value === null || other === null ? [] : value - other;
  });
  const reasons = [
    a.seed !== b.seed && `their seeds differ (${a.seed} and ${b.seed})`,
    a.values.length !== b.values.length &&
      `their numbers of replications differ (${a.values.length} and ${b.values.length})`,
    a.model !== b.model && 'their models differ',
    a.engineVersion !== b.engineVersion && 'their engine versions differ',
    differences.length === 0 && 'no replication reports the metric at both',
  ].filter(Boolean);
  const paired = reasons.length === 0;
  const { mean, ci95, n } = paired ? summarise(differences) : welch(summaryOf(a), summaryOf(b));
  const significant = ci95 && (ci95[0] > 0 || ci95[1] < 0);
  const note = paired ? null : `The points are not paired: ${reasons.join(', and ')}.`;
  return { mean, ci95, n, paired, significant, note };
}

function summaryOf({ values }: Sample): Summary {
  return summarise(values.filter((value) => value !== null));
}

/** The degrees of freedom are Welch–Satterthwaite's, rounded down, which errs on the wide side. */
function welch(a: Summary, b: Summary): Omit<Summary, 'stddev'> {
  const [mean, n] = [a.mean - b.mean, Math.min(a.n, b.n)];
  if (a.stddev === null || b.stddev === null) return { mean, ci95: null, n };
  const error = Math.hypot(a.stddev / Math.sqrt(a.n), b.stddev / Math.sqrt(b.n));
  if (error === 0) return { mean, ci95: [mean, mean], n };
  const shareOfA = (a.stddev / error) ** 2 / a.n;
  const degrees = 1 / (shareOfA ** 2 / (a.n - 1) + (1 - shareOfA) ** 2 / (b.n - 1));
  const margin = studentT95(Math.max(n - 1, Math.floor(degrees + 1e-9))) * error;
  return { mean, ci95: [mean - margin, mean + margin], n };
}
