import { isDeepStrictEqual } from 'node:util';
import type { PointResult } from '../../src/engine/experiment/point-result.js';

/** The result of an example, whose points are picked by their swept values in the sweep's order. */
export class Example {
  constructor(private readonly points: PointResult[]) {}

  /** A metric's mean at every point with these values. `undefined` stands for any. */
  all(metric: string, ...values: unknown[]) {
    const found = this.points.filter(({ params }) =>
      Object.values(params).every(
        (value, i) => values[i] === undefined || isDeepStrictEqual(value, values[i]),
      ),
    );
    if (found.length === 0) throw new Error(`no point has ${JSON.stringify(values)}`);
    return found.flatMap(({ metrics }) => metrics[metric]?.mean ?? []);
  }

  at(metric: string, ...values: unknown[]) {
    const found = this.all(metric, ...values);
    if (found.length === 1) return found[0];
    throw new Error(`${found.length} points have ${metric} at ${JSON.stringify(values)}`);
  }

  percent = (metric: string, ...values: unknown[]) => 100 * this.at(metric, ...values);

  percents = (metric: string, ...values: unknown[]) =>
    this.all(metric, ...values).map((share) => 100 * share);
}
