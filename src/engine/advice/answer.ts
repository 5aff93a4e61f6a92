import { cdn } from '../models/cdn/index.js';
import type { CdnMetric } from '../models/cdn/metrics.js';
import type { Advice, Change } from './advice.js';
import type { Objective } from './search/objective.js';
import type { Settings } from './settings.js';
import { capitalised, duration, figure, listed, percent, size, spelledOut } from './words.js';

const CHANGES_NAMED = 2;

type Parts = Pick<Advice, 'goals' | 'today' | 'best' | 'curve'>;

const valueOf = (metric: string, value: number): string =>
  figure(value, cdn.metrics[metric as CdnMetric].unit);

/** The first change of every advice. */
export function sizeChange(
  { edge: { caches = 1, cacheSize = 0 } }: Settings,
  today?: Settings,
): Change {
  const whom = caches > 1 ? `each of the ${caches} edges` : 'the cache';
  const before = today?.edge.cacheSize;
  const isKept = before !== undefined && Math.abs(cacheSize / before - 1) < 0.02;
  const now = before === undefined ? '' : ` (now ${size(before)})`;
  const text = isKept
    ? `keep ${whom} at ${size(cacheSize)}`
    : `give ${whom} ${size(cacheSize)}${now}`;
  return { text, ownersDecision: false };
}

/** The advice in a sentence. `changes` begin with the size. */
export function answerOf(
  { goals, today, best, curve }: Parts,
  changes: Change[],
  objective: Objective,
): string {
  const named = changes.length > CHANGES_NAMED + 1 ? changes.slice(0, CHANGES_NAMED) : changes;
  const more =
    named.length < changes.length ? [`make ${changes.length - named.length} more changes`] : [];
  const doing = listed([...named.map(({ text }) => text), ...more]);
  const shown = goals.length > 0 ? goals.map(({ metric }) => metric) : [curve.metric];
  const withCost = best.metrics.costPerMonth ? [...shown, 'costPerMonth'] : shown;
  const figures = [...new Set(withCost)]
    .filter((metric) => best.metrics[metric])
    .map((metric) => {
      const now = today?.metrics[metric]
        ? ` (now ${valueOf(metric, today.metrics[metric].mean)})`
        : '';
      const value = valueOf(metric, best.metrics[metric].mean);
      return metric === 'costPerMonth'
        ? `a cost of ${value} a month${now}`
        : `${value} ${spelledOut(metric)}${now}`;
    });
  const result = figures.length > 0 ? `, for ${listed(figures)}` : '';
  if (best.met) {
    const why = objective.name === 'knee' ? '; more space gains little' : '';
    return `${capitalised(doing)}${result}${why}.`;
  }
  const missed = goals
    .filter(({ met }) => !met)
    .map(
      ({ metric, bound, target }) =>
        `${bound === 'atMost' ? 'at most ' : ''}${valueOf(metric, target)} ${spelledOut(metric)}`,
    );
  return `The goal of ${listed(missed)} is out of reach on this log; to come closest, ${doing}${result}.`;
}

/** What the intervals mean, and what they leave out. */
export function intervalsNote(
  { log, best, goals }: Pick<Advice, 'log' | 'best' | 'goals'>,
  searchedOn: number,
): string {
  const sentences = [
    best.metrics.hitRatio.ci95
      ? 'The ranges are 95% intervals, from how the figures vary over ten blocks of time in this log' +
        (log.sampleRate < 1
          ? ` and from reading only ${percent(log.sampleRate)} of its files.`
          : '.')
      : 'The log has too few distinct times to give intervals.',
    goals.length > 0 &&
      best.met &&
      !best.spaceInterval &&
      'At their far end no space would meet the goal.',
    `They leave out the model's own error, and whatever ${duration(log.duration)} of log cannot show: other days, growth and new titles.`,
    searchedOn < log.sampleRate &&
      `The search ran on ${percent(searchedOn)} of the files. Today and the recommendation were then ` +
        'measured on all that were read; the curve and the alternatives are estimates.',
  ];
  return sentences.filter(Boolean).join(' ');
}
