import type { Model, Trace } from '../client/types.js';
import type { Draft } from './draft.js';

export interface FormProps {
  readonly model: Model;
  readonly traces: Trace[];
  readonly draft: Draft;
  readonly faults: ReadonlyMap<string, string[]>;
  readonly onChange: (draft: Draft) => void;
}

/** What ties a text field to one path of the draft. */
export function bound(
  { draft, faults, onChange }: FormProps,
  path: string,
): { value: string; errors?: string[]; onText: (text: string) => void } {
  return {
    value: draft[path] ?? '',
    errors: faults.get(path),
    onText: (text) => onChange({ ...draft, [path]: text }),
  };
}
