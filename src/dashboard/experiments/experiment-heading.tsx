import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { go } from '../address.js';
import { experimentPath, post, request } from '../client/http.js';
import { ADVICE, type Experiment } from '../client/types.js';
import { useAction } from '../hooks.js';
import { DeleteButton } from '../parts/delete-button.js';
import { faultsOf, TextField } from '../parts/field.js';
import { Heading } from '../parts/heading.js';
import { ErrorNotice } from '../parts/notices.js';
import { useSession } from '../session.js';
import { counted, showNumber, showTime } from '../values.js';
import { pageOf, Status } from './status.js';

interface Props {
  readonly experiment: Experiment;
  readonly description?: string;
  /** Further actions. */
  readonly children?: ComponentChildren;
}

export function ExperimentHeading({ experiment, description, children }: Props): VNode {
  const { id, model, status, finishedAt, scenarioId, scheduleId } = experiment;
  const { mayWrite } = useSession();
  const action = useAction();
  const [name, setName] = useState(experiment.name);
  const [isRenaming, setRenaming] = useState(false);
  const renameButton = useRef<HTMLButtonElement>(null);
  const path = experimentPath(id);
  const retry = async (): Promise<void> => go(pageOf(await post<Experiment>(`${path}/retry`)));
  const renamed = (next: string): void => {
    setName(next);
    setRenaming(false);
    renameButton.current?.focus();
  };
  const about = (
    <>
      <span role="status">
        <Status experiment={experiment} />
      </span>{' '}
      {model !== ADVICE && `${model} · ${runsOf(experiment)} · `}
      {showTime(experiment.createdAt)}
      {scheduleId && (
        <>
          {' '}
          · <a href={`#/schedules/${scheduleId}`}>its schedule</a>
        </>
      )}
      {scenarioId && !scheduleId && (
        <>
          {' '}
          · <a href={`#/scenarios/${scenarioId}`}>its scenario</a>
        </>
      )}
    </>
  );
  return (
    <>
      <Heading title={name} description={description} about={about} error={action.error}>
        {mayWrite && !finishedAt && (
          <button onClick={() => action.run(() => post(`${path}/cancel`))}>Cancel</button>
        )}
        {mayWrite && finishedAt && status !== 'succeeded' && (
          <button onClick={() => action.run(retry)}>Retry</button>
        )}
        {children}
        {mayWrite && (
          <button
            ref={renameButton}
            aria-expanded={isRenaming}
            onClick={() => setRenaming(!isRenaming)}
          >
            Rename
          </button>
        )}
        {finishedAt && (
          <DeleteButton
            {...{ path, action }}
            question={`Delete “${name}” and its results?`}
            onDone={() => go(model === ADVICE ? 'advice' : 'experiments')}
          />
        )}
      </Heading>
      {isRenaming && <RenameForm path={path} name={name} onDone={renamed} />}
      <ErrorNotice error={experiment.error} />
    </>
  );
}

function runsOf({ status, progress, reusedRuns, finishedAt }: Experiment): string {
  const part = finishedAt && status !== 'succeeded' ? `${showNumber(progress.done)} of ` : '';
  const reused = reusedRuns > 0 ? `, ${showNumber(reusedRuns)} reused` : '';
  return part + counted(progress.total, 'run') + reused;
}

function RenameForm(props: { path: string; name: string; onDone: (name: string) => void }): VNode {
  const [name, setName] = useState(props.name);
  const { error, run } = useAction();
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector('input')?.select(), []);
  const save = (event: Event): void => {
    event.preventDefault();
    run(() => request('PATCH', props.path, { name }).then(() => props.onDone(name.trim())));
  };
  const errors = [...faultsOf(error, ['name']).values()].flat();
  return (
    <form class="card inline" ref={form} onSubmit={save}>
      <TextField label="Name" value={name} onText={setName} errors={errors} required />
      <button class="primary">Save</button>
    </form>
  );
}
