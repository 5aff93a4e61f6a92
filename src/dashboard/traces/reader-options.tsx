import type { VNode } from 'preact';
import type { ParamSchema } from '../../reference/param-rows.js';
import { get } from '../client/http.js';
import type { Fields } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { Check, Picker, TextField } from '../parts/field.js';
import { isFields } from '../values.js';

export type Options = Readonly<Record<string, string>>;

export interface ReaderOption {
  readonly name: string;
  readonly description?: string;
  readonly schema: ParamSchema;
}

let known: ReaderOption[] | undefined;

/** The options as the API's own description gives them, so that the form has every one. */
export function useReaderOptions(): ReaderOption[] {
  type Document = { paths: Record<string, { post: { parameters: ReaderOption[] } }> };
  const { value } = useLoad(async () => {
    known ??= (await get<Document>('docs-json')).paths['/v1/traces'].post.parameters;
    return known.filter(({ name }) => name !== 'name' && name !== 'kind');
  }, []);
  return value ?? [];
}

/** A trace's stored options, as they would be typed. */
export function asTyped(options: Fields): Options {
  const text = (value: unknown): string =>
    isFields(value)
      ? Object.entries(value)
          .map((pair) => pair.join('='))
          .join(',')
      : String(value);
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, text(value)]));
}

interface Props {
  readonly offered: readonly ReaderOption[];
  readonly options: Options;
  readonly faults: ReadonlyMap<string, string[]>;
  readonly isOpen?: boolean;
  readonly onChange: (options: Options) => void;
}

export function ReaderOptions({ offered, options, faults, isOpen, onChange }: Props): VNode {
  const open = isOpen || offered.some(({ name }) => faults.has(name));
  const field = ({ name, schema, description = schema.description }: ReaderOption): VNode => {
    const set = (text: string): void => onChange({ ...options, [name]: text });
    const shared = {
      label: name,
      hint: description,
      errors: faults.get(name),
      value: options[name] ?? '',
    };
    if ([schema, ...(schema.anyOf ?? [])].some(({ type }) => type === 'boolean')) {
      return (
        <Check checked={options[name] === 'true'} onCheck={(on) => set(on ? 'true' : '')}>
          <b>{name}</b> <small>{description}</small>
        </Check>
      );
    }
    if (!schema.enum) return <TextField {...shared} onText={set} />;
    return <Picker {...shared} none="Automatic" options={schema.enum.map(String)} onPick={set} />;
  };
  return (
    <details ref={(details) => void (open && details?.setAttribute('open', ''))}>
      <summary>Reader options</summary>
      <div class="grid">{offered.map(field)}</div>
    </details>
  );
}
