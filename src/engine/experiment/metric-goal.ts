import { formatValue } from '../core/format.js';
import { InputError } from '../core/input-error.js';
import { isBaseUnit } from '../core/units.js';
import type { Model } from '../models/model.js';
import { currentMetrics } from '../models/renaming.js';
import { isSameName } from '../schema/as-meant.js';
import type { Summary } from '../statistics/summary.js';
import type { WrittenMetricGoal } from './scenario.js';
import { numberIn } from './sweep.js';

type Metrics = Pick<Model, 'name' | 'metrics'>;

/** A bound on a metric, in base units. */
export interface MetricGoal {
  readonly metric: string;
  readonly bound: 'atLeast' | 'atMost';
  readonly target: number;
}

/** Reads `{metric, atLeast | atMost}`. `path` is where it stands, for errors. */
export function readMetricGoal(
  model: Metrics,
  written: WrittenMetricGoal,
  path: string,
): MetricGoal {
  const metric = metricNamed(model, written.metric);
  if (metric === undefined) {
    const known = currentMetrics(model).join(', ');
    const given = JSON.stringify(written.metric.slice(0, 80));
    throw InputError.at(
      `${path}.metric`,
      `${model.name} has no such metric as ${given}; expected one of ${known}`,
    );
  }
  const bound = written.atLeast === undefined ? 'atMost' : 'atLeast';
  const { unit } = model.metrics[metric];
  const info = { unit: isBaseUnit(unit) ? unit : undefined, ratio: isShare(model, metric) };
  const target = numberIn(info, written[bound] as number | string, `${path}.${bound}`);
  return { metric, bound, target };
}

/** Reads the short form of a goal, such as `byteHitRatio>=85%`. */
export function parseGoalText(text: string, path: string): WrittenMetricGoal {
  const [, metric, sign, target] = /^\s*(\w+)\s*(>=?|<=?|≥|≤)\s*([^\s=].*)$/.exec(text) ?? [];
  if (target) return /[>≥]/.test(sign) ? { metric, atLeast: target } : { metric, atMost: target };
  const sample = `a goal such as 'byteHitRatio>=85%', in quotes on a command line`;
  throw InputError.at(path, `expected ${sample}, not ${JSON.stringify(text.slice(0, 80))}`);
}

export function metricNamed({ metrics }: Metrics, name: string): string | undefined {
  return Object.keys(metrics).find((known) => isSameName(known, name));
}

export function isShare({ metrics }: Metrics, metric: string): boolean {
  return metrics[metric].unit === 'ratio' || metrics[metric].unit === 'probability';
}

export function interval({ ci95, mean }: Summary): readonly [low: number, high: number] {
  return ci95 ?? [mean, mean];
}

/** How far the cautious end of the interval is past the target. The goal is met at zero or more. */
export function goalMargin({ bound, target }: MetricGoal, summary: Summary): number {
  const [low, high] = interval(summary);
  return bound === 'atLeast' ? low - target : target - high;
}

/** Such as "byteHitRatio at least 85%". */
export function describeGoal(model: Metrics, { metric, bound, target }: MetricGoal): string {
  const side = bound === 'atLeast' ? 'at least' : 'at most';
  return `${metric} ${side} ${formatValue(target, model.metrics[metric].unit).replace(/\.?0+%/, '%')}`;
}
