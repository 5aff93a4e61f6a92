import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { keyPath, post } from '../client/http.js';
import { storedKey } from '../client/key.js';
import { useAction, useList } from '../hooks.js';
import { DeleteButton } from '../parts/delete-button.js';
import { Check, faultsOf, TextField } from '../parts/field.js';
import { List, unseen, type Column } from '../parts/table.js';
import { useSession } from '../session.js';
import { showTime } from '../values.js';
import { SettingsHeading, ShownOnce } from './settings-heading.js';

interface Key {
  readonly id: string;
  readonly name: string;
  readonly prefix: string;
  readonly readOnly: boolean;
  readonly createdAt: string;
  readonly revokedAt: string | null;
}

const isInUse = ({ prefix }: Key): boolean => storedKey()?.startsWith(prefix) ?? false;

export function KeysPage(): VNode {
  const { team, mayWrite } = useSession();
  const list = useList<Key>('v1/keys');
  const action = useAction();
  const revoke = (key: Key): VNode | string =>
    key.revokedAt ? (
      'revoked'
    ) : (
      <DeleteButton
        verb="Revoke"
        of={key.name}
        path={keyPath(key.id)}
        question={`Revoke “${key.name}”? ${isInUse(key) ? 'You are signed in with it.' : 'It stops working at once.'}`}
        action={action}
        onDone={list.reload}
      />
    );
  const columns: Column<Key>[] = [
    {
      title: 'Name',
      class: 'name',
      cell: (key) => (
        <>
          {key.name} {isInUse(key) && <span class="status">in use here</span>}
        </>
      ),
    },
    { title: 'Begins with', class: 'wide', cell: ({ prefix }) => <code>{prefix}…</code> },
    {
      title: 'May',
      class: 'words',
      cell: ({ readOnly }) => (readOnly ? 'read' : 'read and write'),
    },
    { title: 'Created', class: 'wide number', cell: ({ createdAt }) => showTime(createdAt) },
    { title: unseen('Revoke'), class: 'number', cell: revoke },
  ];
  return (
    <>
      <SettingsHeading
        title="Keys"
        about={`They act for the team ${team.name}.`}
        error={action.error}
      />
      {mayWrite && <NewKey onDone={list.reload} />}
      <section class="card">
        <List
          label="Keys"
          list={list}
          columns={columns}
          empty="No keys yet, other than the admin’s."
        />
      </section>
    </>
  );
}

function NewKey({ onDone }: { onDone: () => void }): VNode {
  const [name, setName] = useState('');
  const [readOnly, setReadOnly] = useState(false);
  const [secret, setSecret] = useState<string>();
  const { busy, error, run } = useAction();
  const create = (event: Event): void => {
    event.preventDefault();
    run(async () => {
      setSecret((await post<{ apiKey: string }>('v1/keys', { name, readOnly })).apiKey);
      setName('');
      onDone();
    });
  };
  const errors = [...faultsOf(error, ['name']).values()].flat();
  return (
    <>
      <form class="card inline" onSubmit={create}>
        <TextField
          label="Name"
          placeholder="What it is for"
          value={name}
          onText={setName}
          errors={errors}
          required
        />
        <Check checked={readOnly} onCheck={setReadOnly}>
          Read-only
        </Check>
        <button class="primary" aria-disabled={busy}>
          Create a key
        </button>
      </form>
      <ShownOnce label="new key" secret={secret} />
    </>
  );
}
