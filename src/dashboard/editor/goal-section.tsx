import type { VNode } from 'preact';
import { asWords, inWords } from '../../reference/words.js';
import { Picker, TextField } from '../parts/field.js';
import { keysUnder, moved } from './draft.js';
import { bound, type FormProps } from './form-props.js';
import {
  asking,
  goalOf,
  goalPrefixes,
  numericParams,
  solvingFor,
  withAnotherGoal,
  withoutGoal,
  type GoalKind,
} from './goal-draft.js';

const KINDS = {
  solve: 'One value that meets a goal (solve)',
  optimize: 'The best setup within goals (optimize)',
};

/** The fields that have controls of their own. Any other is offered as text. */
const DRAWN =
  /^(solve\.(vary|between\.[01]|metric|at\w+|want|precision)|optimize\.(m(in|ax)imize|vary\..*|goals\.\d+\.(metric|at\w+)))$/;

export function GoalSection(props: FormProps): VNode {
  const { model, draft, onChange } = props;
  const kind = goalOf(draft);
  const others = Object.keys(draft).filter(
    (path) => /^(solve|optimize)\./.test(path) && !DRAWN.test(path),
  );
  return (
    <section class="card rows" aria-label="Goal">
      <h2>Goal</h2>
      <Picker
        label="Look for"
        none="Nothing: run the whole sweep"
        options={Object.keys(KINDS)}
        words={(option) => KINDS[option as keyof typeof KINDS]}
        value={kind}
        onPick={(next) => onChange(asking(model, draft, next as GoalKind))}
      />
      {kind === 'solve' && <Solve {...props} />}
      {kind === 'optimize' && <Optimize {...props} />}
      {others.map((path) => (
        <TextField key={path} label={<code>{path}</code>} {...bound(props, path)} />
      ))}
    </section>
  );
}

/** What ties a picker to one path of the draft. What is written there is always on offer. */
function picking(props: FormProps, path: string, options: string[]) {
  const { value, errors, onText } = bound(props, path);
  const offered = [...new Set([...options, value])].filter(Boolean);
  return { value: value || offered[0], errors, onPick: onText, options: offered };
}

/** The same for a choice between two keys of one field, such as `atLeast` and `atMost`. */
function pickingKey({ draft, onChange }: FormProps, prefix: string, keys: string[]) {
  const value = keys.find((key) => `${prefix}.${key}` in draft) ?? keys[0];
  const onPick = (key: string): void =>
    onChange(moved(draft, (path) => (path === `${prefix}.${value}` ? `${prefix}.${key}` : path)));
  return { value, onPick, options: keys };
}

function Solve(props: FormProps): VNode {
  const { model, draft, onChange } = props;
  return (
    <>
      <div class="sentence">
        <Picker
          label="Want"
          words={(want) => `The ${want}`}
          {...picking(props, 'solve.want', ['smallest', 'largest'])}
        />
        <Picker
          label="Parameter"
          {...picking(props, 'solve.vary', numericParams(model))}
          onPick={(key) => onChange(solvingFor(draft, key))}
        />
      </div>
      <div class="sentence">
        <TextField label="From" {...bound(props, 'solve.between.0')} />
        <TextField label="To" {...bound(props, 'solve.between.1')} />
        <TextField
          label="In steps of"
          placeholder="Automatic"
          {...bound(props, 'solve.precision')}
        />
      </div>
      <Goal {...props} prefix="solve" />
    </>
  );
}

function Optimize(props: FormProps): VNode {
  const { model, draft, onChange } = props;
  const way = pickingKey(props, 'optimize', ['minimize', 'maximize']);
  const varied = keysUnder(draft, 'optimize.vary').filter((key) =>
    numericParams(model).includes(key),
  );
  const measures = [...varied, ...model.metrics.map(({ name }) => name)];
  return (
    <>
      <div class="sentence">
        <Picker
          label="Want"
          words={(key) => (key === 'minimize' ? 'The lowest' : 'The highest')}
          {...way}
        />
        <Picker label="Of" words={inWords} {...picking(props, `optimize.${way.value}`, measures)} />
      </div>
      {goalPrefixes(draft).map((prefix, place) => (
        <Goal {...props} prefix={prefix} onRemove={() => onChange(withoutGoal(draft, place))} />
      ))}
      <div class="actions">
        <button type="button" onClick={() => onChange(withAnotherGoal(model, draft))}>
          Add a goal
        </button>
      </div>
    </>
  );
}

function Goal({
  prefix,
  onRemove,
  ...props
}: FormProps & { prefix: string; onRemove?: () => void }): VNode {
  const metric = picking(
    props,
    `${prefix}.metric`,
    props.model.metrics.map(({ name }) => name),
  );
  const way = pickingKey(props, prefix, ['atLeast', 'atMost']);
  const target = bound(props, `${prefix}.${way.value}`);
  const name = asWords(metric.value);
  return (
    <div class="sentence" role="group" aria-label={`Goal on ${name}`}>
      <Picker label="With" words={inWords} {...metric} />
      <Picker label="Bound" words={asWords} {...way} />
      <TextField label="Target" placeholder="Such as 85% or 2s" {...target} />
      {onRemove && (
        <button
          type="button"
          class="plain"
          aria-label={`Remove the goal on ${name}`}
          onClick={onRemove}
        >
          ×
        </button>
      )}
    </div>
  );
}
