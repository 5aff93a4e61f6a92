import type { ComponentChildren, VNode } from 'preact';
import { readOrder, useView, type View } from '../address.js';
import type { Experiment } from '../client/types.js';
import { useList } from '../hooks.js';
import { List, type Column } from '../parts/table.js';
import { showNumber, showTime } from '../values.js';
import { pageOf, RunsBar, Status } from './status.js';

const COLUMNS: Column<Experiment>[] = [
  {
    id: 'name',
    title: 'Name',
    class: 'name',
    cell: (row) => <a href={`#/${pageOf(row)}`}>{row.name}</a>,
  },
  { id: 'model', title: 'Model', class: 'wide', cell: ({ model }) => model },
  { title: 'Status', cell: (row) => <Status experiment={row} /> },
  {
    id: 'runs',
    title: 'Runs',
    class: 'wide number',
    cell: (row) => (
      <>
        {row.status === 'running' && <RunsBar experiment={row} />} {showNumber(row.progress.done)}{' '}
        of {showNumber(row.progress.total)}
      </>
    ),
  },
  {
    id: 'createdAt',
    title: 'Submitted',
    class: 'number when',
    cell: (row) => showTime(row.createdAt),
  },
];

interface Props {
  readonly label: string;
  readonly filter: View;
  readonly empty: ComponentChildren;
  readonly firstColumn?: Column<Experiment>;
  /** The ids of columns that would say the same in every row. */
  readonly without?: string[];
}

/** The experiments that pass a filter, in the order that the address holds. */
export function ExperimentList({ label, filter, empty, firstColumn, without = [] }: Props): VNode {
  const order = readOrder(useView().sort) ?? { id: 'createdAt', descending: true };
  const query = { ...filter, sort: order.id, descending: String(order.descending) };
  const list = useList<Experiment>('v1/experiments', query, ({ finishedAt }) => !finishedAt);
  const columns = [
    firstColumn ?? [],
    COLUMNS.filter(({ id = '' }) => !without.includes(id)),
  ].flat();
  return <List {...{ label, list, columns, order, empty }} />;
}
