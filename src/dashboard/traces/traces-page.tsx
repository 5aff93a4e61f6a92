import type { VNode } from 'preact';
import type { Trace } from '../client/types.js';
import { useList } from '../hooks.js';
import { Heading } from '../parts/heading.js';
import { List, type Column } from '../parts/table.js';
import { useSession } from '../session.js';
import { showNumber, showTime } from '../values.js';
import { UploadForm } from './upload-form.js';

const COLUMNS: Column<Trace>[] = [
  { title: 'Name', class: 'name', cell: ({ id, name }) => <a href={`#/traces/${id}`}>{name}</a> },
  { title: 'Kind', cell: ({ kind }) => kind },
  { title: 'Format', class: 'wide', cell: ({ format }) => format },
  { title: 'Stored', class: 'wide number', cell: (row) => showNumber(row.storedBytes, 'bytes') },
  { title: 'Uploaded', class: 'number when', cell: ({ createdAt }) => showTime(createdAt) },
];

export function TracesPage(): VNode {
  const list = useList<Trace>('v1/traces');
  return (
    <>
      <Heading title="Traces" about="Request logs, frame sizes and measured paths." />
      {useSession().mayWrite && <UploadForm />}
      <section class="card">
        <List label="Traces" list={list} columns={COLUMNS} empty="No traces yet." />
      </section>
    </>
  );
}
