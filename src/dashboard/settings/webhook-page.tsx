import type { VNode } from 'preact';
import { get, webhookPath } from '../client/http.js';
import { useList, useLoad } from '../hooks.js';
import { Heading } from '../parts/heading.js';
import { Waiting } from '../parts/notices.js';
import { List, type Column } from '../parts/table.js';
import { showNumber, showTime } from '../values.js';

interface Delivery {
  readonly id: string;
  readonly experimentId: string | null;
  readonly type: string;
  readonly status: 'pending' | 'delivered' | 'failed';
  readonly nextAttemptAt: string | null;
  readonly attempts: { at: string; seconds: number; status: number | null; error: string | null }[];
}

const COLUMNS: Column<Delivery>[] = [
  {
    title: 'Event',
    class: 'name',
    cell: ({ experimentId, type }) =>
      experimentId ? <a href={`#/experiments/${experimentId}`}>{type}</a> : type,
  },
  { title: 'Status', cell: ({ status }) => <span class={`status ${status}`}>{status}</span> },
  {
    title: 'Attempts',
    class: 'words',
    cell: ({ attempts, nextAttemptAt }) => (
      <>
        {attempts.map(({ at, seconds, status, error }) => (
          <p>
            {showTime(at)}: {error ?? `answered ${status}`} in {showNumber(seconds, 'seconds')}
          </p>
        ))}
        {nextAttemptAt && <p class="quiet">Next: {showTime(nextAttemptAt)}</p>}
      </>
    ),
  },
];

export function WebhookPage({ id }: { id: string }): VNode {
  const path = webhookPath(id);
  const { value: webhook, error } = useLoad(() => get<{ url: string }>(path), [id]);
  const list = useList<Delivery>(`${path}/deliveries`, {}, ({ status }) => status === 'pending');
  if (!webhook) return <Waiting error={error} />;
  return (
    <>
      <Heading title={webhook.url} about="What was sent to this webhook, and how it answered." />
      <section class="card">
        <List
          label="Deliveries"
          list={list}
          columns={COLUMNS}
          empty="No experiment has ended since it was added."
        />
      </section>
    </>
  );
}
