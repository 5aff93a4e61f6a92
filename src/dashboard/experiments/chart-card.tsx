import type { VNode } from 'preact';
import { inWords } from '../../reference/words.js';
import { changeView, useView, type View } from '../address.js';
import { Chart } from '../charts/chart.js';
import { experimentPath, get, getFile, withQuery } from '../client/http.js';
import type { Fields, Subject } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { DownloadButton } from '../parts/download-button.js';
import { Picker } from '../parts/field.js';
import { Waiting } from '../parts/notices.js';

const FILES = [
  { label: 'SVG', format: 'svg', extension: 'svg' },
  { label: 'PNG', format: 'png', extension: 'png' },
  { label: 'Vega-Lite', format: 'vega-lite', extension: 'vl.json' },
];

interface Props {
  readonly subject: Subject;
  readonly version: number;
  /** The index of the point to ring and the metric to draw, where the server's own choice will not do. */
  readonly winner?: number;
  readonly usualY?: string;
}

export function ChartCard(props: Props): VNode {
  const { experiment, definition, model } = props.subject;
  const { id, name, sweepKeys } = experiment;
  const { x, y = props.usualY, series } = useView();
  const choices: View = { x, y, series, winner: props.winner?.toString() };
  const path = (format: string): string =>
    withQuery(`${experimentPath(id)}/chart`, { ...choices, format });
  const source = path('vega-lite');
  const { value: spec, error } = useLoad(() => get<Fields>(source), [source, props.version]);
  const measures = [definition.scenario.solve?.vary ?? [], model.metrics.map(({ name }) => name)];

  const picker = (choice: string, label: string, options: string[]): VNode => (
    <Picker
      label={label}
      none="Automatic"
      options={options}
      words={inWords}
      value={choices[choice] ?? ''}
      onPick={(value) => {
        // One parameter cannot be both the axis and the series.
        const clash = ['x', 'series'].filter((other) => choices[other] === value);
        changeView({ ...Object.fromEntries(clash.map((other) => [other, ''])), [choice]: value });
      }}
    />
  );
  return (
    <section class="card">
      <div class="toolbar">
        <div class="pickers">
          {picker('y', 'Metric', measures.flat())}
          {sweepKeys.length > 1 && picker('x', 'Along', sweepKeys)}
          {sweepKeys.length > 1 && picker('series', 'Series', sweepKeys)}
        </div>
        <div class="actions" role="group" aria-label="Download the chart">
          {FILES.map(({ format, ...file }) => (
            <DownloadButton {...file} name={name} content={() => getFile(path(format))} />
          ))}
        </div>
      </div>
      {spec ? <Chart label={name} spec={spec} /> : <Waiting error={error} />}
    </section>
  );
}
