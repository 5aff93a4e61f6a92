import { formatParam, formatValue } from '../../engine/core/format.js';
import { describeGoal } from '../../engine/experiment/metric-goal.js';
import type { Plan } from '../../engine/experiment/plan.js';
import type { Result } from '../../engine/experiment/result.js';
import { paramInfo } from '../../engine/models/param-schema.js';
import type { Problem } from '../../engine/optimize/problem.js';
import { decidingMetrics, unmetGoals, rankedPoints } from '../../engine/optimize/ranking.js';
import { formatSummary, shownMetrics } from './result-table.js';
import { formatTable, printable } from './table.js';

const MAX_ROWS = 6;

/** The answer in a sentence, and then as the first row of a table of the runners-up. */
export function optimizeText(
  plan: Plan,
  problem: Problem,
  { points, best }: Result,
  asked?: string[],
): string {
  const { model } = plan;
  const { objective, goals, choices, cellCount } = problem;
  const whole = points.filter(({ sampleRate }) => !sampleRate);
  const distinct = new Set(points.map(({ params }) => JSON.stringify(params))).size;
  const how =
    whole.length < points.length
      ? `: ${whole.length} on the whole log, and the others on a sample`
      : '';
  const tried = `Tried ${formatValue(distinct)} of ${formatValue(cellCount)} combinations${how}`;
  if (!best) return `${tried}, with no answer yet.`;

  const keys = choices.map(({ key }) => key);
  const shown = (key: string, value: unknown): string =>
    formatParam(value, paramInfo(model, key).unit);
  const deciding = decidingMetrics(problem);
  const metrics = (asked || deciding.length === 0 ? shownMetrics(model, asked) : deciding).filter(
    (name) => name in best.metrics,
  );
  const rows = runnersUp(problem, [best, ...rankedPoints(problem, whole)]).map((point) => [
    ...keys.map((key) => shown(key, point.params[key])),
    ...metrics.map((name) => formatSummary(point.metrics[name], model.metrics[name].unit)),
    ...(goals.length > 0 ? [unmetGoals(goals, point.metrics).length > 0 ? 'not met' : 'met'] : []),
  ]);

  const least = `${objective.direction === 'minimize' ? 'least' : 'greatest'} ${objective.name}`;
  const kept =
    goals.length > 0 ? ` with ${goals.map((goal) => describeGoal(model, goal)).join(' and ')}` : '';
  const where = keys.map((key) => `${key} ${shown(key, best.params[key])}`).join(', ');
  const refused = points.filter(({ error }) => error);
  const notes = [
    best.note,
    `${tried}.${rows.length > 1 ? ' Later rows are the best tried for others, and not their optimum.' : ''}`,
    refused.length > 0 && `${refused.length} could not run, the first because ${refused[0].error}`,
  ];
  return [
    printable(best.met ? `The ${least}${kept}:` : 'The goals were not met. The closest:'),
    printable(`  ${where}`),
    '',
    formatTable(
      [[...keys, ...metrics, ...(goals.length > 0 ? ['goals'] : [])], ...rows],
      keys.length,
    ),
    '',
    ...notes.flatMap((note) => (note ? printable(note) : [])),
  ].join('\n');
}

/** Points that differ only in the finest range say little, so only the best of those is kept. */
function runnersUp<Point extends Pick<Result['points'][0], 'params'>>(
  { choices }: Problem,
  bestFirst: readonly Point[],
): Point[] {
  const ranges = choices.filter(({ numberAt }) => numberAt).sort((a, b) => b.count - a.count);
  const others = choices.filter((choice) => choice !== ranges[0] || choices.length === 1);
  const firsts = new Map<string, Point>();
  for (const point of bestFirst) {
    const group = JSON.stringify(others.map(({ key }) => point.params[key]));
    if (!firsts.has(group)) firsts.set(group, point);
  }
  return [...firsts.values()].slice(0, MAX_ROWS);
}
