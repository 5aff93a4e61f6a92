import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ParamRow } from '../../reference/param-rows.js';
import type { Trace } from '../client/types.js';
import { paramAt, paramsOf } from '../model-params.js';
import { Field, Picker, type ControlProps } from '../parts/field.js';
import { keysUnder, moved, toText } from './draft.js';
import type { FormProps } from './form-props.js';
import { mainTraceOf } from './trace-rules.js';

const WORDS = {
  params: {
    title: 'Parameters',
    about: 'Whatever is not set here keeps its default.',
    add: 'Add a parameter',
  },
  sweep: {
    title: 'Sweep',
    about:
      'Every combination is run. List values with commas, or give a range such as ' +
      '{from: 1GB, to: 1TB, steps: 4, scale: log}.',
    add: 'Add an axis',
  },
  'optimize.vary': {
    title: 'Vary',
    about:
      'The search tries only a part of these. List values with commas, or give a range such as ' +
      '{from: 100GB, to: 4TB, precision: 25GB}.',
    add: 'Add something to vary',
  },
};

type SectionProps = FormProps & { readonly section: keyof typeof WORDS };

export function ParamSection(props: SectionProps): VNode {
  const { model, section, draft, onChange } = props;
  const words = WORDS[section];
  // The model's main trace has a field of its own.
  const isOwn = (key: string): boolean =>
    section !== 'params' || key !== mainTraceOf(model, draft)?.path;
  const keys = keysUnder(draft, section).filter(isOwn);
  const unused = paramsOf(model)
    .filter(({ path, takes }) => takes !== 'object' && !path.includes('[]'))
    .map(({ path }) => path)
    .filter((path) => isOwn(path) && !keys.includes(path) && !keys.includes(`${path}.name`));
  const [picked, setPicked] = useState('');
  const [added, setAdded] = useState('');
  const element = useRef<HTMLElement>(null);

  const add = (): void => {
    if (!unused.includes(picked)) return;
    const { fallback = '' } = paramAt(model, picked) ?? {};
    onChange({ ...draft, [`${section}.${picked}`]: fallback === 'required' ? '' : fallback });
    setAdded(picked);
    setPicked('');
  };
  const remove = (key: string): void => {
    onChange(moved(draft, (path) => path !== `${section}.${key}` && path));
    element.current?.querySelector<HTMLElement>('.add select')?.focus();
  };
  return (
    <section class="card rows" ref={element} aria-label={words.title}>
      <h2>{words.title}</h2>
      <p class="quiet">{words.about}</p>
      {keys.map((key) => (
        <ParamField {...props} key={key} name={key} isNew={key === added} onRemove={remove} />
      ))}
      <div class="add">
        <Picker
          label={words.add}
          none="Choose…"
          options={unused}
          value={picked}
          onPick={setPicked}
        />
        <button type="button" aria-disabled={!picked} onClick={add}>
          Add
        </button>
      </div>
    </section>
  );
}

type ParamProps = SectionProps & { name: string; isNew: boolean; onRemove: (key: string) => void };

function ParamField(props: ParamProps): VNode {
  const { model, section, draft, faults, name, isNew, traces } = props;
  const path = `${section}.${name}`;
  const row = paramAt(model, name);
  const text = draft[path];
  const options = section === 'params' ? optionsOf(row, traces, text) : undefined;
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isNew) box.current?.querySelector<HTMLElement>('input, select')?.focus();
  }, []);

  const edit = ({ currentTarget }: Event): void =>
    props.onChange({ ...draft, [path]: (currentTarget as HTMLInputElement).value });
  const input = (control: ControlProps): VNode =>
    options ? (
      <select {...control} value={text} onChange={edit}>
        {[...options].map(([value, label]) => (
          <option value={value}>{label}</option>
        ))}
      </select>
    ) : (
      <input {...control} value={text} onInput={edit} spellcheck={false} autocapitalize="off" />
    );
  return (
    <div ref={box}>
      <Field label={<code>{name}</code>} hint={row && hintOf(row, text)} errors={faults.get(path)}>
        {(control) => (
          <>
            {input(control)}
            <button
              type="button"
              aria-label={`Remove ${name}`}
              onClick={() => props.onRemove(name)}
            >
              ×
            </button>
          </>
        )}
      </Field>
    </div>
  );
}

/** The values to pick from with their labels, unless what is written is none of them. */
export function optionsOf(
  row: ParamRow | undefined,
  traces: Trace[],
  text: string,
): Map<string, string> | undefined {
  const suitable = traces.filter(({ kind }) => kind === row?.trace);
  const options = new Map<string, string>([
    ...(text === '' ? [['', 'Choose…'] as const] : []),
    ...(row?.values ?? []).map((value) => [value, value] as const),
    ...suitable.map(({ id, name }) => [id === text ? id : toText(name), name] as const),
  ]);
  return options.has(text) && (row?.values || suitable.length > 0) ? options : undefined;
}

function hintOf({ description, takes, fallback, choices }: ParamRow, text: string): string {
  const chosen = choices.find(({ name }) => name === text);
  const sentences = chosen
    ? [description, `${chosen.name}: ${chosen.description}`]
    : [
        description,
        `Takes: ${takes}`,
        fallback && fallback !== 'required' && `Default: ${fallback}`,
      ];
  return sentences
    .filter(Boolean)
    .map((sentence) => String(sentence).replace(/\.?$/, '.'))
    .join(' ');
}
