import type { VNode } from 'preact';
import { graphql, toPage } from '../client/http.js';
import type { Connection, Experiment, Warning } from '../client/types.js';
import { pageOf, Status } from '../experiments/status.js';
import { usePages, type Listed } from '../hooks.js';
import { List, type Column } from '../parts/table.js';
import { showTime } from '../values.js';

interface Firing {
  readonly id: string;
  readonly createdAt: string;
  readonly outcome: string;
  readonly reason: string | null;
  readonly experiment:
    | (Pick<Experiment, 'id' | 'model' | 'status' | 'error' | 'finishedAt'> & {
        readonly advice?: { answer: string; caveat: string | null } | null;
        readonly warnings?: Warning[];
      })
    | null;
}

const FIRINGS = `query ($id: ID!, $after: String) {
  firings(scheduleId: $id, first: 25, after: $after) {
    nodes { id createdAt outcome reason experiment { id model status error finishedAt warnings { message } advice { answer caveat } } }
    pageInfo { hasNextPage endCursor }
  }
}`;

export function useFirings(id: string): Listed<Firing> {
  const load = async (after?: string) =>
    toPage((await graphql<{ firings: Connection<Firing> }>(FIRINGS, { id, after })).firings);
  return usePages(id, load, ({ experiment }) => experiment?.finishedAt === null);
}

const COLUMNS: Column<Firing>[] = [
  {
    title: 'Fired',
    class: 'fired',
    cell: ({ createdAt, outcome, experiment }) =>
      experiment ? (
        <>
          <a href={`#/${pageOf(experiment)}`}>{showTime(createdAt)}</a>
          <Status experiment={experiment} />
        </>
      ) : (
        <>
          {showTime(createdAt)}
          <span class={`status ${outcome}`}>{outcome === 'submitted' ? 'deleted' : outcome}</span>
        </>
      ),
  },
  {
    title: 'Outcome',
    class: 'words',
    cell: ({ reason, experiment }) => {
      const { error, advice, warnings = [] } = experiment ?? {};
      const doubts = advice?.caveat ?? warnings.map(({ message }) => message).join(' ');
      return (
        <>
          {reason ?? error ?? advice?.answer} {doubts && <p class="quiet">⚠ {doubts}</p>}
        </>
      );
    },
  },
];

export function Firings({ list }: { list: Listed<Firing> }): VNode {
  return (
    <section class="card">
      <h2>Firings</h2>
      <List label="Firings" list={list} columns={COLUMNS} empty="It has not fired yet." />
    </section>
  );
}
