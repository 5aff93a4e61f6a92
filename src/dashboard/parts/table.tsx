import type { ComponentChildren, VNode } from 'preact';
import { changeList, type Cursors, type Order } from '../address.js';
import type { Listed } from '../hooks.js';
import { ErrorNotice, Waiting } from './notices.js';

export interface Column<Row> {
  /** What the address calls it. Only a column that has one can be sorted by. */
  readonly id?: string;
  readonly title: ComponentChildren;
  readonly about?: string;
  /** Of `name`, `number`, `words`, `tick`, and `wide` for one that a phone does without. */
  readonly class?: string;
  readonly cell: (row: Row) => ComponentChildren;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly order?: Order;
  readonly isWinner?: (row: Row) => boolean;
}

/** It scrolls sideways within its card, also by keyboard, when the screen is narrow. */
export function Table<Row>({ label, columns, rows, order, isWinner }: TableProps<Row>): VNode {
  return (
    <div class="scroller" role="region" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading key={column.id} column={column} order={order} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={(row as { id?: string }).id} class={isWinner?.(row) ? 'winner' : undefined}>
              {columns.map((column) => (
                <td class={column.class}>{column.cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Heading<Row>({ column, order }: { column: Column<Row>; order?: Order }): VNode {
  const { id, title, about } = column;
  const way = order?.descending ? 'descending' : 'ascending';
  const sorted = id !== undefined && id === order?.id ? way : undefined;
  const sort = (): void => changeList({ sort: sorted === 'ascending' ? `-${id}` : id });
  return (
    <th class={column.class} title={about} aria-sort={sorted}>
      {id === undefined ? title : <button onClick={sort}>{title}</button>}
    </th>
  );
}

/** The title of a column whose cells speak for themselves. */
export const unseen = (title: string): VNode => <span class="unseen">{title}</span>;

export function Pager({ cursors, next }: { cursors: Cursors; next?: string | null }): VNode | null {
  if (cursors.pagesBefore === 0 && !next) return null;
  return (
    <div class="actions pager">
      <button aria-disabled={cursors.pagesBefore === 0} onClick={cursors.back}>
        Previous
      </button>
      <span class="quiet">Page {cursors.pagesBefore + 1}</span>
      <button aria-disabled={!next} onClick={() => next && cursors.forward(next)}>
        Next
      </button>
    </div>
  );
}

type ListProps<Row> = Omit<TableProps<Row>, 'rows'> & {
  readonly list: Listed<Row>;
  readonly empty: ComponentChildren;
};

/** A page of a REST list, or what to say while it has nothing. */
export function List<Row>({ list, empty, ...table }: ListProps<Row>): VNode {
  const { value: page, error, cursors } = list;
  if (!page && !error) return <Waiting />;
  return (
    <>
      <ErrorNotice error={error} />
      {page?.items.length === 0 && <p class="quiet empty">{empty}</p>}
      {!!page?.items.length && <Table {...table} rows={page.items} />}
      <Pager cursors={cursors} next={page?.nextCursor} />
    </>
  );
}
