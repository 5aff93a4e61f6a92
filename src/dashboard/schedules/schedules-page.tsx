import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useView } from '../address.js';
import type { Schedule } from '../client/types.js';
import { useList } from '../hooks.js';
import { Heading } from '../parts/heading.js';
import { List, type Column } from '../parts/table.js';
import { useSession } from '../session.js';
import { NewSchedule } from './new-schedule.js';
import { nextOf, timingOf } from './timing.js';

const COLUMNS: Column<Schedule>[] = [
  {
    title: 'Name',
    class: 'name',
    cell: ({ id, name }) => <a href={`#/schedules/${id}`}>{name}</a>,
  },
  { title: 'When', class: 'words', cell: timingOf },
  { title: 'Next', class: 'number when', cell: nextOf },
];

export function SchedulesPage(): VNode {
  const { mayWrite } = useSession();
  const { scenario, advice } = useView();
  const [isAdding, setAdding] = useState(Boolean(scenario ?? advice));
  const list = useList<Schedule>('v1/schedules');
  return (
    <>
      <Heading
        title="Schedules"
        about="Each firing takes the newest trace of a name, such as last night’s log."
      >
        {mayWrite && (
          <button
            class={isAdding ? undefined : 'primary'}
            aria-expanded={isAdding}
            onClick={() => setAdding(!isAdding)}
          >
            New schedule
          </button>
        )}
      </Heading>
      {mayWrite && isAdding && <NewSchedule />}
      <section class="card">
        <List label="Schedules" list={list} columns={COLUMNS} empty="No schedules yet." />
      </section>
    </>
  );
}
