import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { changeList, go, useView } from '../address.js';
import { withQuery } from '../client/http.js';
import { ADVICE, type Experiment } from '../client/types.js';
import { Picker, TextField } from '../parts/field.js';
import { Heading } from '../parts/heading.js';
import { unseen, type Column } from '../parts/table.js';
import { useSession } from '../session.js';
import { ExperimentList } from './experiment-list.js';

const STATUSES = ['queued', 'running', 'succeeded', 'failed', 'cancelled'];
const TYPING_PAUSE_MS = 250;

export function ExperimentsPage(): VNode {
  const { models, mayWrite } = useSession();
  const { search, model, status } = useView();
  const [picked, setPicked] = useState<string[]>([]);
  const toggle = (id: string): void =>
    setPicked(picked.includes(id) ? picked.filter((other) => other !== id) : [...picked, id]);
  const tick: Column<Experiment> = {
    title: unseen('Compare'),
    class: 'tick',
    cell: ({ id, name, model }) =>
      model !== ADVICE && (
        <input
          type="checkbox"
          aria-label={`Compare ${name}`}
          checked={picked.includes(id)}
          onChange={() => toggle(id)}
        />
      ),
  };
  const compare = (): void =>
    go(
      withQuery(
        'compare',
        picked.toSorted().map((id): [string, string] => ['id', id]),
      ),
    );
  const picker = (name: string, label: string, value = '', options: string[]): VNode => (
    <Picker
      {...{ label, value, options }}
      none="Any"
      onPick={(next) => changeList({ [name]: next })}
    />
  );
  return (
    <>
      <Heading title="Experiments">
        {picked.length < 2 && <span class="quiet wide">Tick two or more to</span>}
        <button disabled={picked.length < 2} onClick={compare}>
          Compare
        </button>
        {mayWrite && (
          <a class="button primary" href="#/new">
            New experiment
          </a>
        )}
      </Heading>
      <section class="card">
        <div class="pickers" role="search">
          <SearchField start={search ?? ''} />
          {picker('model', 'Model', model, [ADVICE, ...models.map(({ name }) => name)])}
          {picker('status', 'Status', status, STATUSES)}
        </div>
        <ExperimentList
          label="Experiments"
          filter={{ search, model, status }}
          firstColumn={tick}
          empty={
            search || model || status
              ? 'No experiment matches.'
              : 'No experiments yet. A new one starts from an example, which runs in seconds and needs no data.'
          }
        />
      </section>
    </>
  );
}

function SearchField({ start }: { start: string }): VNode {
  const [text, setText] = useState(start);
  useEffect(() => {
    if (text === start) return;
    const timer = setTimeout(() => changeList({ search: text }), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text, start]);
  return <TextField label="Search" placeholder="Words of a name" value={text} onText={setText} />;
}
