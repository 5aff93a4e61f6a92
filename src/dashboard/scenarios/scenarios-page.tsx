import type { VNode } from 'preact';
import type { Scenario } from '../client/types.js';
import { useList } from '../hooks.js';
import { Heading } from '../parts/heading.js';
import { List, type Column } from '../parts/table.js';
import { useSession } from '../session.js';
import { showTime } from '../values.js';

const COLUMNS: Column<Scenario>[] = [
  {
    title: 'Name',
    class: 'name',
    cell: ({ id, name }) => <a href={`#/scenarios/${id}`}>{name}</a>,
  },
  { title: 'Model', cell: ({ model }) => model },
  { title: 'Revision', class: 'wide number', cell: ({ revision }) => revision },
  { title: 'Changed', class: 'number when', cell: ({ updatedAt }) => showTime(updatedAt) },
];

export function ScenariosPage(): VNode {
  const list = useList<Scenario>('v1/scenarios');
  return (
    <>
      <Heading title="Scenarios" about="Saved questions, to run again or on a schedule.">
        {useSession().mayWrite && (
          <a class="button primary" href="#/new">
            New scenario
          </a>
        )}
      </Heading>
      <section class="card">
        <List
          label="Scenarios"
          list={list}
          columns={COLUMNS}
          empty="No scenarios yet. The form of a new experiment can save one."
        />
      </section>
    </>
  );
}
