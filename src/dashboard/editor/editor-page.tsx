import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { scenarioYaml } from '../../reference/scenario-yaml.js';
import { currentAddress, go } from '../address.js';
import { getAll, post, request, scenarioPath } from '../client/http.js';
import type { Experiment, Fields, Scenario, Trace } from '../client/types.js';
import { pageOf } from '../experiments/status.js';
import { useAction, useLoad } from '../hooks.js';
import { Field } from '../parts/field.js';
import { Heading } from '../parts/heading.js';
import { ErrorNotice, Waiting } from '../parts/notices.js';
import { useSession } from '../session.js';
import { counted } from '../values.js';
import { faultsByField, readDraft, readText, toDraft } from './draft.js';
import { atEmptyTarget } from './goal-draft.js';
import { forgetDraft, keepDraft, keptDraft, type KeptDraft } from './kept-draft.js';
import { ScenarioForm, shownPaths } from './scenario-form.js';
import { startingPoint } from './starting-point.js';
import { useCheck } from './use-check.js';

export function EditorPage(): VNode {
  const { models, team, mayWrite } = useSession();
  const [starts, setStarts] = useState(0);
  const { value, error } = useLoad(async () => {
    const { query } = currentAddress();
    const kept = keptDraft(team.id, query.toString());
    const fresh = async (): Promise<KeptDraft> => {
      const scenario = await startingPoint(models, query);
      const fitsForm = models.some(({ name }) => name === scenario.model);
      const source = fitsForm ? toDraft(scenario) : scenarioYaml(scenario);
      return { teamId: team.id, origin: query.toString(), source };
    };
    const [start, traces] = await Promise.all([kept ?? fresh(), getAll<Trace>('v1/traces')]);
    return { starts, start, traces, isResumed: kept !== undefined };
  }, [starts]);
  const startOver = (): void => {
    forgetDraft();
    setStarts(starts + 1);
  };
  if (!mayWrite) return <ErrorNotice error="This key is read-only, so it cannot submit." />;
  if (!value) return <Waiting error={error} />;
  return <Editor key={value.starts} {...value} onStartOver={startOver} />;
}

interface EditorProps {
  readonly start: KeptDraft;
  readonly traces: Trace[];
  readonly isResumed: boolean;
  readonly onStartOver: () => void;
}

function Editor({ start, traces, isResumed, onStartOver }: EditorProps): VNode {
  const { models } = useSession();
  const [source, setSource] = useState(start.source);
  const edit = (next: KeptDraft['source']): void => {
    setSource(next);
    keepDraft({ ...start, source: next });
  };
  const isText = typeof source === 'string';
  const reading = useMemo(() => (isText ? readText(source) : readDraft(source)), [source]);
  const { size, issues, isCurrent } = useCheck(reading);
  const faults = isText
    ? faultsByField([], issues)
    : faultsByField(
        shownPaths(source),
        issues.map((issue) => atEmptyTarget(source, issue)),
      );
  const { busy, error, run } = useAction();
  const { scenario } = reading;
  const submitted = useRef<Fields>(undefined);
  const fitsForm = models.some(({ name }) => name === scenario?.model);
  const storedId = new URLSearchParams(start.origin).get('scenario');

  /** Sends the scenario, and goes to the page that `send` names. */
  const sending = (send: () => Promise<string>) => (event: Event) => {
    event.preventDefault();
    if (!scenario || (isCurrent && issues.length > 0)) return showFirstFault();
    submitted.current = scenario;
    run(async () => {
      const page = await send();
      forgetDraft();
      go(page);
    });
  };
  const submit = sending(async () =>
    pageOf(await post<Experiment>('v1/experiments', { scenario })),
  );
  const save = sending(async () => {
    if (!storedId) return `scenarios/${(await post<Scenario>('v1/scenarios', scenario)).id}`;
    await request('PUT', scenarioPath(storedId), scenario);
    return `scenarios/${storedId}`;
  });
  return (
    <form class="editor" onSubmit={storedId ? save : submit}>
      <Heading
        title={storedId ? 'Edit a scenario' : 'New experiment'}
        about={isResumed && 'This is the draft that you left.'}
      >
        {(isResumed || source !== start.source) && (
          <button type="button" onClick={onStartOver}>
            Start over
          </button>
        )}
        <button
          type="button"
          disabled={!scenario || (isText && !fitsForm)}
          onClick={() => scenario && edit(isText ? toDraft(scenario) : scenarioYaml(scenario))}
        >
          {isText ? 'Edit as a form' : 'Edit as YAML'}
        </button>
      </Heading>
      {isText ? (
        <TextEditor text={source} errors={faults.get('')} onChange={edit} />
      ) : (
        <ScenarioForm {...{ traces, faults }} draft={source} onChange={edit} />
      )}
      <div class="card submit">
        {!isText && <ErrorNotice error={faults.get('')?.join('\n')} />}
        {submitted.current === scenario && issues.length === 0 && <ErrorNotice error={error} />}
        <div class="actions">
          <button class="primary" aria-disabled={busy}>
            {storedId ? 'Save' : 'Submit'}
          </button>
          {!storedId && (
            <button type="button" aria-disabled={busy} onClick={save}>
              Save as a scenario
            </button>
          )}
          <span class={issues.length > 0 ? 'error' : 'quiet'} role="status">
            {issues.length > 0 ? `${counted(issues.length, 'problem')} to fix` : size}
          </span>
        </div>
      </div>
    </form>
  );
}

function showFirstFault(): void {
  document.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
}

interface TextEditorProps {
  readonly text: string;
  readonly errors?: string[];
  readonly onChange: (text: string) => void;
}

function TextEditor({ text, errors, onChange }: TextEditorProps): VNode {
  const hint = 'YAML or JSON, as in a file for reelsim run or reelsim submit.';
  return (
    <section class="card">
      <Field label="Scenario" hint={hint} errors={errors}>
        {(control) => (
          <textarea
            {...control}
            rows={Math.min(30, Math.max(12, text.split('\n').length + 1))}
            spellcheck={false}
            autocapitalize="off"
            value={text}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
        )}
      </Field>
    </section>
  );
}
