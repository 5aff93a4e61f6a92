import type { VNode } from 'preact';
import { inWords } from '../../reference/words.js';
import { changeView, useView } from '../address.js';
import { Chart } from '../charts/chart.js';
import { lineSpec, type Mark } from '../charts/line-spec.js';
import type { Metric, Model } from '../client/types.js';
import { paramAt } from '../model-params.js';
import { Picker } from '../parts/field.js';
import { paramsInWords, showParam } from '../points/columns.js';
import { LETTERS, sweptKeys, type Compared, type MatchedRow } from './comparison.js';

const MAX_LINES = 8;
const MAX_ALONG = { number: 500, category: 30 };

interface Props {
  readonly compared: Compared[];
  readonly model: Model;
  readonly metric: Metric;
  readonly rows: MatchedRow[];
}

/** The experiments in one chart. Where that would be too many lines, one part of the sweep at a time. */
export function Overlay({ compared, model, metric, rows }: Props): VNode {
  const view = useView();
  const keys = sweptKeys(compared);
  const valuesOf = (key: string): unknown[] => [...new Set(rows.map(({ params }) => params[key]))];
  const isNumeric = (key: string): boolean => valuesOf(key).every((at) => typeof at === 'number');
  const [usual = ''] = keys.toSorted(
    (a, b) =>
      Number(isNumeric(b)) - Number(isNumeric(a)) || valuesOf(b).length - valuesOf(a).length,
  );
  const along = keys.find((key) => key === view.x) ?? usual;
  const numbers = isNumeric(along) ? (valuesOf(along) as number[]).sort((a, b) => a - b) : [];
  const isCurve = numbers.length > 1;

  const partOf = ({ params: { [along]: x, ...rest } }: MatchedRow): string =>
    paramsInWords(model, rest);
  const parts = [...new Set(rows.map(partOf))];
  const fits = parts.length * compared.length <= MAX_LINES;
  const part = parts.find((name) => name === view.part) ?? (fits ? undefined : parts[0]);
  const shown = rows.filter((row) => part === undefined || partOf(row) === part);
  const every = Math.ceil(shown.length / MAX_ALONG[isCurve ? 'number' : 'category']);
  const marks = compared.flatMap(({ experiment }, at) =>
    shown.flatMap((row, place): Mark[] => {
      const summary = row.points[at]?.metrics[metric.name];
      if (!summary || place % every > 0) return [];
      const x = isCurve
        ? Number(row.params[along])
        : along && showParam(model, along, row.params[along]);
      const series = `${LETTERS[at]}: ${(part === undefined && partOf(row)) || experiment.name}`;
      return [{ x, y: summary.mean, ci95: summary.ci95, series }];
    }),
  );
  const middle = numbers[Math.floor((numbers.length - 1) / 2)];
  const spec = lineSpec({
    x: {
      title: along ? inWords(along) : 'Experiment',
      unit: isCurve ? (paramAt(model, along)?.unit ?? 'number') : 'category',
      log: numbers.length > 2 && numbers[0] > 0 && middle < Number(numbers.at(-1)) / 3,
    },
    y: { title: inWords(metric.name), unit: metric.unit },
    marks,
    notes: every > 1 ? [`Showing one point in ${every}.`] : [],
  });
  return (
    <>
      {keys.length > 1 && (
        <div class="pickers">
          <Picker
            label="Along"
            options={keys}
            words={inWords}
            value={along}
            onPick={(x) => changeView({ x, part: '' })}
          />
          <Picker
            label="Showing"
            none={fits ? 'All' : undefined}
            options={parts}
            value={part ?? ''}
            onPick={(next) => changeView({ part: next })}
          />
        </div>
      )}
      <Chart label={`${inWords(metric.name)} in each experiment`} spec={spec} />
    </>
  );
}
