import type { Experiment, Metric, Model } from './client/types.js';

/** The name that has taken the place of a released one, where a description says so. */
export const successorOf = (description = ''): string | undefined =>
  /^The old name of `?([^`]+)/.exec(description)?.[1];

const formerMetrics = new WeakMap<Model, Metric[]>();

/** A model as the pages offer it, with each metric once. */
export function withoutOldNames(model: Model): Model {
  const isOld = ({ description }: Metric): boolean => successorOf(description) !== undefined;
  const current = { ...model, metrics: model.metrics.filter((metric) => !isOld(metric)) };
  const former = current.metrics.map((metric) => {
    const old = model.metrics.find(({ description }) => successorOf(description) === metric.name);
    return { ...metric, name: old?.name ?? metric.name };
  });
  formerMetrics.set(current, former);
  return current;
}

/** The model with the metrics that all of these report: the first engine knew only the old names. */
export function asReported(model: Model, experiments: readonly Experiment[]): Model {
  const former = experiments.some(({ engineVersion }) => engineVersion === 1);
  return former ? { ...model, metrics: formerMetrics.get(model) ?? model.metrics } : model;
}
