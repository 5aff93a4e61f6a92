import type { VNode } from 'preact';
import { inWords } from '../../reference/words.js';
import { changeView, useView } from '../address.js';
import { Chart } from '../charts/chart.js';
import { lineSpec, type Mark } from '../charts/line-spec.js';
import { graphql, toPage } from '../client/http.js';
import {
  ADVICE,
  type Connection,
  type Model,
  type Point,
  type Scenario,
  type Summary,
} from '../client/types.js';
import { useLoad } from '../hooks.js';
import { paramAt } from '../model-params.js';
import { Picker } from '../parts/field.js';
import { Waiting } from '../parts/notices.js';
import { paramsInWords } from '../points/columns.js';
import { useSession } from '../session.js';
import { isFields } from '../values.js';

const MAX_LINES = 10;

/** Something to follow from firing to firing, and the metrics that it is read from. */
interface Followed {
  readonly name: string;
  readonly title: string;
  readonly unit: string;
  /** Each metric's line, where that is not named by its point. */
  readonly lines: Record<string, string | undefined>;
  readonly read?: (point: Point) => Summary | undefined;
}

const advised = (name: string, unit: string, today?: string): Followed => ({
  name,
  title: inWords(name),
  unit,
  lines: { [name]: 'Recommended', ...(today && { [today]: 'Today, as fitted' }) },
});

const OF_ADVICE = [
  { ...advised('space', 'bytes', 'todaySpace'), title: 'Cache space' },
  advised('byteHitRatio', 'ratio', 'todayByteHitRatio'),
  advised('hitRatio', 'ratio', 'todayHitRatio'),
  advised('byteOffload', 'ratio'),
  advised('costPerMonth', 'money'),
  { ...advised('agreement', 'ratio'), lines: { agreement: 'With the log' } },
];

function followedOf(model: Model, { solve }: Scenario): Followed[] {
  const metrics = model.metrics
    .toSorted((a, b) => Number(b.headline) - Number(a.headline))
    .map(({ name, unit }) => ({ name, title: inWords(name), unit, lines: { [name]: undefined } }));
  if (!isFields(solve)) return metrics;
  const name = String(solve.vary);
  const read = ({ solution }: Point) =>
    solution?.met ? { mean: solution.value, ci95: null } : undefined;
  const unit = paramAt(model, name)?.unit ?? 'number';
  return [
    { name, title: inWords(name), unit, lines: { [String(solve.metric)]: undefined }, read },
    ...metrics,
  ];
}

interface Entry {
  readonly firedAt: string;
  readonly value: Summary;
  readonly point: Point;
}

const HISTORY = `query ($id: ID!, $metric: String!) {
  metricHistory(scheduleId: $id, metric: $metric, first: 1000) {
    nodes { firedAt value { mean ci95 } point { params solution { value met } } }
    pageInfo { hasNextPage endCursor }
  }
}`;

async function load(
  id: string,
  { lines, read }: Followed,
  model?: Model,
): Promise<{ marks: Mark[]; isCut: boolean }> {
  const line = async ([metric, label]: [string, string | undefined]) => {
    const answer = await graphql<{ metricHistory: Connection<Entry> }>(HISTORY, { id, metric });
    const { items, nextCursor } = toPage(answer.metricHistory);
    const marks = items.flatMap(({ firedAt, value, point }) => {
      const summary = read ? read(point) : value;
      const series = label ?? (model && paramsInWords(model, point.params));
      return summary ? { x: Date.parse(firedAt), y: summary.mean, ci95: summary.ci95, series } : [];
    });
    return { marks, isCut: nextCursor !== null };
  };
  const all = await Promise.all(Object.entries(lines).map(line));
  return { marks: all.flatMap(({ marks }) => marks), isCut: all.some(({ isCut }) => isCut) };
}

/** How a metric, the solution of a goal or an advice moves over a schedule's firings. */
export function History({
  id,
  scenario,
  version,
}: {
  id: string;
  scenario: Scenario;
  version?: string;
}): VNode | null {
  const model = useSession().models.find(({ name }) => name === scenario.model);
  const offered = model ? followedOf(model, scenario) : scenario.model === ADVICE ? OF_ADVICE : [];
  const view = useView();
  const wanted = offered.find(({ name }) => name === view.y) ?? offered.at(0);
  const { value, error } = useLoad(
    async () => wanted && { followed: wanted, ...(await load(id, wanted, model)) },
    [wanted?.name, version],
  );
  if (!wanted) return null;

  const { followed = wanted, marks = [], isCut } = value ?? {};
  const series = [...new Set(marks.map((mark) => mark.series ?? ''))];
  const drawn = series.filter((name) => name === view.series);
  if (drawn.length === 0) drawn.push(...series.slice(0, MAX_LINES));
  const spec = lineSpec({
    x: { title: 'Fired', unit: 'date' },
    y: { ...followed, zero: followed.unit !== 'ratio' },
    marks: marks.filter((mark) => drawn.includes(mark.series ?? '')),
    height: 260,
    notes: [
      ...(drawn.length < series.length
        ? [`Showing ${drawn.length} of ${series.length} points of the sweep.`]
        : []),
      ...(isCut ? ['Showing the newest 1,000 values.'] : []),
    ],
  });
  return (
    <section class="card">
      <div class="toolbar">
        <h2>From firing to firing</h2>
        <div class="pickers">
          {model && series.length > 1 && (
            <Picker
              label="Point"
              none="All"
              options={series}
              value={view.series ?? ''}
              onPick={(next) => changeView({ series: next })}
            />
          )}
          <Picker
            label="Metric"
            options={offered.map(({ name }) => name)}
            words={(name) => offered.find((other) => other.name === name)?.title ?? name}
            value={wanted.name}
            onPick={(y) => changeView({ y })}
          />
        </div>
      </div>
      {!value && <Waiting error={error} />}
      {value && marks.length === 0 && <p class="quiet empty">No firing has reported this yet.</p>}
      {marks.length > 0 && <Chart label={`${followed.title} over the firings`} spec={spec} />}
    </section>
  );
}
