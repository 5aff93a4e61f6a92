import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Model } from '../client/types.js';
import { Picker, TextField } from '../parts/field.js';
import { useSession } from '../session.js';
import { moved, type Draft } from './draft.js';
import { bound, type FormProps } from './form-props.js';
import { goalOf } from './goal-draft.js';
import { GoalSection } from './goal-section.js';
import { optionsOf, ParamSection } from './param-section.js';
import {
  afterEdit,
  chosenTraces,
  exampleOn,
  mainTraceOf,
  type ChosenTraces,
} from './trace-rules.js';

const FIXED = ['name', 'description', 'model', 'replications', 'seed'];

/** The paths that have a field in the form. */
export function shownPaths(draft: Draft): string[] {
  return [...new Set([...FIXED, ...Object.keys(draft)])];
}

export function ScenarioForm(given: Omit<FormProps, 'model'>): VNode {
  const { models } = useSession();
  const { draft } = given;
  const model = models.find(({ name }) => name === draft.model) ?? models[0];
  const [dropped, setDropped] = useState<string[]>([]);
  const chosen = useRef<ChosenTraces>({});

  const onChange = (edited: Draft): void => {
    const next = afterEdit(model, draft, edited);
    const gone = Object.keys(edited).filter((path) => !(path in next));
    if (gone.length > 0) setDropped(gone.map((path) => path.replace(/^params\./, '')));
    given.onChange(next);
  };
  const changeModel = (name: string): void => {
    chosen.current = chosenTraces(model, draft, chosen.current);
    const isOwn = (path: string): boolean =>
      ['name', 'description'].includes(path) && draft[path] !== model.example[path];
    const own = moved(draft, (path) => isOwn(path) && path);
    const next = models.find((other) => other.name === name) as Model;
    setDropped([]);
    given.onChange({ ...exampleOn(next, chosen.current), ...own });
  };
  const props = { ...given, model, onChange };
  const others = Object.keys(draft).filter(
    (path) => !FIXED.includes(path) && !/^(params|sweep|solve|optimize)\./.test(path),
  );
  return (
    <>
      <section class="card rows">
        <Picker
          label="Model"
          hint={`${model.description}. Each model starts from its example, and keeps the trace.`}
          options={models.map(({ name }) => name)}
          value={model.name}
          onPick={changeModel}
        />
        <TraceField {...props} />
        {dropped.length > 0 && (
          <p class="notice" role="status">
            Removed, so that the whole trace is played as it is: {dropped.join(', ')}.
          </p>
        )}
        <TextField label="Name" {...bound(props, 'name')} />
        <TextField label="Description" {...bound(props, 'description')} />
      </section>
      <ParamSection {...props} section="params" />
      <GoalSection {...props} />
      <ParamSection {...props} section={goalOf(draft) === 'optimize' ? 'optimize.vary' : 'sweep'} />
      <section class="card rows">
        <h2>Runs</h2>
        <TextField
          label="Replications"
          hint="Runs of each point. Two or more give intervals."
          placeholder="1"
          {...bound(props, 'replications')}
        />
        <TextField
          label="Seed"
          hint="The same seed gives the same numbers."
          placeholder="1"
          {...bound(props, 'seed')}
        />
        {others.map((path) => (
          <TextField key={path} label={path} {...bound(props, path)} />
        ))}
      </section>
    </>
  );
}

function TraceField(props: FormProps): VNode | null {
  const { model, traces, draft, onChange } = props;
  const row = mainTraceOf(model, draft);
  if (!row) return null;
  const path = `params.${row.path}`;
  const { value, errors, onText } = bound(props, path);
  const known = optionsOf(row, traces, value) ?? optionsOf(row, traces, '') ?? new Map();
  return (
    <Picker
      {...{ value, errors }}
      label="Trace"
      hint={`${row.path}: ${row.description}.`}
      none="None: made-up data"
      options={[...new Set([...known.keys(), value])].filter(Boolean)}
      words={(option) => known.get(option) ?? option}
      onPick={(text) => (text ? onText(text) : onChange(moved(draft, (at) => at !== path && at)))}
    />
  );
}
