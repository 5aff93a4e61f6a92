import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { inWords } from '../../reference/words.js';
import { changeView, useCursors, useView } from '../address.js';
import type { Metric, Model } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { Picker } from '../parts/field.js';
import { ErrorNotice } from '../parts/notices.js';
import { Pager, Table, type Column } from '../parts/table.js';
import { Measured, paramColumn } from '../points/columns.js';
import { LETTERS, matchPoints, showChange, sweptKeys } from './comparison.js';
import type { Compared, MatchedRow } from './comparison.js';
import { differencesFromFirst, type Difference } from './paired.js';
import { Overlay } from './overlay.js';

const ROWS_A_PAGE = 50;

/** One metric of all the experiments, in one chart and point by point. */
export function Outcomes({ compared, model }: { compared: Compared[]; model: Model }): VNode {
  const shared = model.metrics.filter(({ name }) =>
    compared.every(({ points }) => points.some((point) => point.metrics[name])),
  );
  const { y } = useView();
  const rows = useMemo(() => matchPoints(compared), [compared]);
  const metric =
    shared.find(({ name }) => name === y) ?? shared.find((at) => at.headline) ?? shared.at(0);
  if (!metric) return <ErrorNotice error="Their finished points have no metric in common." />;
  const props = { compared, model, metric, rows };
  return (
    <section class="card">
      <div class="toolbar">
        <Picker
          label="Metric"
          options={shared.map(({ name }) => name)}
          words={inWords}
          value={metric.name}
          onPick={(name) => changeView({ y: name })}
        />
        <p class="quiet">{metric.description}</p>
      </div>
      <Overlay {...props} />
      <SideBySide {...props} />
    </section>
  );
}

function SideBySide(props: {
  compared: Compared[];
  model: Model;
  metric: Metric;
  rows: MatchedRow[];
}): VNode {
  const { compared, model, metric } = props;
  const cursors = useCursors();
  const start = Number(cursors.current ?? 0);
  const rows = props.rows.slice(start, start + ROWS_A_PAGE);
  const { value, error } = useLoad(
    async () => ({ metric, found: await differencesFromFirst(compared, rows, metric.name) }),
    [metric.name, start],
  );
  const found = value?.metric.name === metric.name ? value.found : [];
  const columns = compared.flatMap((_, at): Column<MatchedRow>[] => {
    const own: Column<MatchedRow> = {
      title: LETTERS[at],
      class: 'number',
      cell: ({ points }) => (
        <Measured summary={points[at]?.metrics[metric.name]} unit={metric.unit} />
      ),
    };
    const cell = (row: MatchedRow): VNode =>
      found[at] ? <Change difference={found[at].get(row)} unit={metric.unit} /> : <>…</>;
    return at === 0 ? [own] : [own, { title: `${LETTERS[at]} − A`, class: 'number', cell }];
  });
  const params = sweptKeys(compared).map((key) => ({
    ...paramColumn(model, key, rows),
    id: undefined,
  }));
  const all = found.flatMap((column) => [...column.values()]);
  const notes = new Set(all.map(explained));
  return (
    <>
      <ErrorNotice error={error} />
      <Table label="Points side by side" columns={[...params, ...columns]} rows={rows} />
      <Pager
        cursors={cursors}
        next={start + ROWS_A_PAGE < props.rows.length ? String(start + ROWS_A_PAGE) : null}
      />
      <p class="quiet">
        {[...notes].join(' ')}{' '}
        {all.some(({ ci95 }) => ci95) && 'A difference is bold where its interval excludes zero.'}
      </p>
    </>
  );
}

function explained({ ci95, paired, note }: Difference): string {
  if (!ci95) return 'A difference has an interval only with two or more replications.';
  if (paired) return 'The 95% intervals of differences come from runs paired on the same requests.';
  return `Unpaired runs give Welch’s 95% interval: ${note?.replace(/\.?$/, '.')}`;
}

function Change({ difference, unit }: { difference?: Difference; unit: string }): VNode {
  if (!difference) return <>–</>;
  const { mean, ci95, significant } = difference;
  const text = showChange(mean, unit);
  return (
    <>
      {significant ? <strong>{text}</strong> : text}
      {ci95 && <small> {ci95.map((end) => showChange(end, unit)).join(' to ')}</small>}
    </>
  );
}
