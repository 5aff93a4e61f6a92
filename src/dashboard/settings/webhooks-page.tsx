import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { post, webhookPath } from '../client/http.js';
import { useAction, useList } from '../hooks.js';
import { DeleteButton } from '../parts/delete-button.js';
import { faultsOf, TextField } from '../parts/field.js';
import { List, unseen, type Column } from '../parts/table.js';
import { useSession } from '../session.js';
import { showTime } from '../values.js';
import { SettingsHeading, ShownOnce } from './settings-heading.js';

interface Webhook {
  readonly id: string;
  readonly url: string;
  readonly createdAt: string;
}

export function WebhooksPage(): VNode {
  const list = useList<Webhook>('v1/webhooks');
  const action = useAction();
  const columns: Column<Webhook>[] = [
    {
      title: 'Address',
      class: 'name',
      cell: ({ id, url }) => <a href={`#/webhooks/${id}`}>{url}</a>,
    },
    { title: 'Added', class: 'wide number', cell: ({ createdAt }) => showTime(createdAt) },
    {
      title: unseen('Delete'),
      class: 'number',
      cell: ({ id, url }) => (
        <DeleteButton
          of={url}
          path={webhookPath(id)}
          question={`Stop calling ${url}?`}
          action={action}
          onDone={list.reload}
        />
      ),
    },
  ];
  return (
    <>
      <SettingsHeading
        title="Webhooks"
        about="Each gets a signed POST when an experiment or an advice ends."
        error={action.error}
      />
      {useSession().mayWrite && <NewWebhook onDone={list.reload} />}
      <section class="card">
        <List label="Webhooks" list={list} columns={columns} empty="No webhooks yet." />
      </section>
    </>
  );
}

function NewWebhook({ onDone }: { onDone: () => void }): VNode {
  const [url, setUrl] = useState('');
  const [secret, setSecret] = useState<string>();
  const { busy, error, run } = useAction();
  const create = (event: Event): void => {
    event.preventDefault();
    run(async () => {
      setSecret((await post<{ secret: string }>('v1/webhooks', { url: url.trim() })).secret);
      setUrl('');
      onDone();
    });
  };
  const errors = [...faultsOf(error, ['url']).values()].flat();
  return (
    <>
      <form class="card inline" onSubmit={create}>
        <TextField
          label="Address"
          placeholder="https://"
          value={url}
          onText={setUrl}
          errors={errors}
          required
        />
        <button class="primary" aria-disabled={busy}>
          Add a webhook
        </button>
      </form>
      <ShownOnce label="signing secret" secret={secret} />
    </>
  );
}
