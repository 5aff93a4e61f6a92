import type { VNode } from 'preact';
import { asWords, inWords } from '../../reference/words.js';
import type { Fields, Metric, Model, Point, Subject, Summary } from '../client/types.js';
import { paramAt } from '../model-params.js';
import type { Column } from '../parts/table.js';
import { showMargin, showNumber, showValue } from '../values.js';

export const showParam = (model: Model, key: string, value: unknown): string =>
  showValue(value, paramAt(model, key)?.unit);

/** Such as "policy lru, cache size 10 GB". */
export function paramsInWords(model: Model, params: Fields): string {
  const parts = Object.entries(params).map(
    ([key, value]) => `${asWords(key)} ${showParam(model, key, value)}`,
  );
  return parts.join(', ');
}

export function paramColumn(
  model: Model,
  key: string,
  rows: readonly { params: Fields }[],
): Column<{ params: Fields }> {
  return {
    id: key,
    title: inWords(key),
    about: paramAt(model, key)?.description,
    class: rows.some(({ params }) => typeof params[key] === 'number') ? 'number' : 'words',
    cell: ({ params }) => showParam(model, key, params[key]),
  };
}

/** A mean, with the margin of its interval in small print. */
export function Measured({ summary, unit }: { summary?: Summary; unit: string }): VNode {
  if (!summary) return <>–</>;
  return (
    <>
      {showNumber(summary.mean, unit)}
      {summary.ci95 && <small> {showMargin(summary, unit)}</small>}
    </>
  );
}

function metricColumn({ name, unit, description }: Metric): Column<Point> {
  return {
    id: name,
    title: inWords(name),
    about: `${name}: ${description}`,
    class: 'number',
    cell: ({ metrics }) => <Measured summary={metrics[name]} unit={unit} />,
  };
}

/** The value that goal seeking found for the parameter that it varied. */
function solutionColumn(model: Model, key: string): Column<Point> {
  return {
    id: key,
    title: inWords(key),
    about: 'The value that meets the goal',
    class: 'number',
    cell: ({ solution }) => (solution?.met ? showParam(model, key, solution.value) : 'not met'),
  };
}

const noteOf = ({ error, solution }: Point): string | undefined =>
  error ?? solution?.note ?? undefined;

/** `isWanted` adds metrics to the headline ones and to those that the scenario's goals name. */
export function pointColumns(
  { experiment, definition, model }: Subject,
  points: readonly Point[],
  isWanted: (name: string) => boolean,
): Column<Point>[] {
  const { solve, optimize } = definition.scenario;
  const goals = (optimize?.goals ?? []).map(({ metric }) => metric);
  const sought = [solve?.metric, optimize?.minimize, optimize?.maximize, ...goals];
  const metrics = model.metrics
    .filter(({ name, headline }) => headline || sought.includes(name) || isWanted(name))
    .filter(({ name }) => !experiment.sweepKeys.includes(name))
    .filter(({ name }) => points.some((point) => point.metrics[name]));
  return [
    ...experiment.sweepKeys.map((key) => paramColumn(model, key, points)),
    ...(solve ? [solutionColumn(model, solve.vary)] : []),
    ...metrics.map(metricColumn),
    ...(points.some(noteOf) ? [{ title: 'Note', class: 'words', cell: noteOf }] : []),
  ];
}
