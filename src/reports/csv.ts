import { stringify } from 'csv-stringify/sync';
import type { Json } from '../engine/core/json.js';
import { variedOf } from '../engine/experiment/scenario.js';
import { modelNamed } from '../engine/models/registry.js';
import type { Best } from '../engine/optimize/best.js';
import { readProblem } from '../engine/optimize/problem.js';
import { unmetGoals } from '../engine/optimize/ranking.js';
import type { Reported, ReportedPoint } from './measure.js';

type Column = [header: string, cell: (point: ReportedPoint, row: number) => Json | undefined];

const SOLUTION_FIELDS = ['value', 'met', 'evaluations', 'precision', 'monotone', 'note'] as const;

/**
 * The header, and then the rows of each page of points. The header follows from the scenario, and so
 * is the same whichever points have finished; only a sampled log adds its intervals to it.
 */
export async function* csvChunks(
  scenario: Reported,
  pages: Iterable<readonly ReportedPoint[]> | AsyncIterable<readonly ReportedPoint[]>,
  best?: Best | null,
): AsyncGenerator<string> {
  let columns: Column[] | undefined;
  let row = 0;
  for await (const points of pages) {
    if (!columns) {
      const hasIntervals = points.some(({ metrics }) =>
        Object.values(metrics).some(({ ci95 }) => ci95),
      );
      columns = columnsOf(scenario, hasIntervals || scenario.replications > 1, best);
      yield toCsv([columns.map(([header]) => header)]);
    }
    const cells = columns.map(([, cell]) => cell);
    yield toCsv(points.map((point, i) => cells.map((cell) => cell(point, row + i))));
    row += points.length;
  }
}

function columnsOf(scenario: Reported, hasIntervals: boolean, best?: Best | null): Column[] {
  const { solve, optimize } = scenario;
  const model = modelNamed(scenario.model);
  const metrics = Object.keys(model.metrics);
  const params = Object.keys(variedOf(scenario)).map((key): Column => {
    return [metrics.includes(key) ? `params.${key}` : key, ({ params }) => params[key]];
  });
  const goals = optimize ? readProblem(model, optimize).goals : [];
  const standing: Column[] = [
    ['best', (_, row) => row === best?.index],
    ['met', ({ metrics, error }) => !error && unmetGoals(goals, metrics).length === 0],
    ['sampleRate', ({ sampleRate }) => sampleRate],
  ];
  const solution = SOLUTION_FIELDS.map((field): Column => {
    return [`solution.${field}`, ({ solution }) => solution?.[field]];
  });
  const means = metrics.map((name): Column => [name, ({ metrics }) => metrics[name]?.mean]);
  const spreads = metrics.flatMap((name): Column[] => [
    [`${name}.stddev`, ({ metrics }) => metrics[name]?.stddev],
    [`${name}.ci95Low`, ({ metrics }) => metrics[name]?.ci95?.[0]],
    [`${name}.ci95High`, ({ metrics }) => metrics[name]?.ci95?.[1]],
    [`${name}.n`, ({ metrics }) => metrics[name]?.n],
  ]);
  return [
    ...params,
    ...(solve ? solution : []),
    ...(optimize ? standing : []),
    ...means,
    ...(hasIntervals ? spreads : []),
    ['error', ({ error }) => error],
  ];
}

function toCsv(rows: unknown[][]): string {
  // A spreadsheet also ends a row at a lone carriage return, so that needs quotes too.
  return stringify(rows, { escape_formulas: true, quoted_match: /\r/, cast: { boolean: String } });
}
