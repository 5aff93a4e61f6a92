import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { changeView, useCursors, useView } from '../address.js';
import type { Point, Subject } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { Check } from '../parts/field.js';
import { ErrorNotice, Waiting } from '../parts/notices.js';
import { Pager, Table, unseen, type Column } from '../parts/table.js';
import { counted } from '../values.js';
import { pointColumns } from './columns.js';
import { Downloads } from './downloads.js';
import { Conditions, Finder } from './finder.js';
import { pointCount, searchPoints } from './points.js';
import { readQuestion, searchOf } from './question.js';

const ROWS_A_PAGE = 50;

const OPEN: Column<Point> = {
  title: unseen('Details'),
  class: 'number',
  cell: ({ index, warnings = [] }) => (
    <button
      title={warnings.map(({ message }) => message).join('\n')}
      class="plain"
      aria-label={`Details of point ${index + 1}${warnings.length > 0 ? ', which has a warning' : ''}`}
      onClick={() => changeView({ point: String(index) })}
    >
      {warnings.length > 0 && <span class="caution">⚠ </span>}Details
    </button>
  ),
};

interface Props {
  readonly subject: Subject;
  readonly version: number;
  /** The index of the point to mark. */
  readonly winner?: number;
  /** The answer to the question that the address holds. */
  readonly children?: VNode | false;
}

/** One page of the points, which the server filters and sorts. */
export function PointsCard({ subject, version, winner, children }: Props): VNode {
  const { id } = subject.experiment;
  const view = useView();
  const question = readQuestion(view);
  const cursors = useCursors();
  const search = { ...searchOf(subject, question), first: ROWS_A_PAGE, after: cursors.current };
  const { value: page, error } = useLoad(
    () => searchPoints(id, search),
    [JSON.stringify(search), version],
  );
  const usual = useLoad(
    () => searchPoints(id, { first: 1, where: [{ failed: false }] }),
    [version],
  );
  const sample = useRef<Point>(undefined);
  sample.current ??= usual.value?.items[0];

  const asked = [question.order?.id, ...question.conditions.map(({ name }) => name)];
  const isWanted = (name: string): boolean => view.metrics === 'all' || asked.includes(name);
  return (
    <section class="card">
      <div class="toolbar">
        <h2>{counted(pointCount(subject.experiment), 'point')}</h2>
        <div class="actions">
          <Check
            checked={view.metrics === 'all'}
            onCheck={(all) => changeView({ metrics: all ? 'all' : undefined })}
          >
            All metrics
          </Check>
          <Downloads experiment={subject.experiment} />
        </div>
      </div>
      {sample.current && <Finder subject={subject} question={question} sample={sample.current} />}
      <Conditions {...question} />
      {children}
      {error ? <ErrorNotice error={error} /> : !page && <Waiting />}
      {page?.items.length === 0 && <p class="quiet empty">No finished point passes.</p>}
      {!!page?.items.length && (
        <Table
          label="Points"
          columns={[...pointColumns(subject, page.items, isWanted), OPEN]}
          rows={page.items}
          order={question.order}
          isWinner={({ index }) => index === winner}
        />
      )}
      <Pager cursors={cursors} next={page?.nextCursor} />
    </section>
  );
}
