import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';
import { ApiError } from '../client/http.js';

/** What ties a control to its label, its hint and its errors. */
export interface ControlProps {
  readonly id: string;
  readonly 'aria-describedby': string;
  readonly 'aria-invalid': boolean;
}

interface FieldProps {
  readonly label: ComponentChildren;
  readonly hint?: string;
  readonly errors?: readonly string[];
  readonly children: (control: ControlProps) => ComponentChildren;
}

export function Field({ label, hint, errors = [], children }: FieldProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="control">
        {children({ id, 'aria-describedby': `${id}-notes`, 'aria-invalid': errors.length > 0 })}
      </div>
      <div class="notes" id={`${id}-notes`}>
        {errors.map((error) => (
          <p class="error">{error}</p>
        ))}
        {hint && <p class="hint">{hint}</p>}
      </div>
    </div>
  );
}

interface PickerProps {
  readonly label: string;
  readonly value: string;
  readonly options: readonly string[];
  /** The words for an option; by default the option itself. */
  readonly words?: (option: string) => string;
  readonly hint?: string;
  readonly errors?: readonly string[];
  /** The words for the empty value, if it is on offer. */
  readonly none?: string;
  readonly onPick: (value: string) => void;
}

export function Picker(props: PickerProps): VNode {
  const { label, value, options, words = String, none, hint, errors, onPick } = props;
  return (
    <Field {...{ label, hint, errors }}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onPick(event.currentTarget.value)}>
          {none && <option value="">{none}</option>}
          {options.map((option) => (
            <option value={option}>{words(option)}</option>
          ))}
        </select>
      )}
    </Field>
  );
}

type TextProps = Omit<FieldProps, 'children'> & {
  readonly placeholder?: string;
  readonly required?: boolean;
  /** The id of a list of suggestions. */
  readonly list?: string;
  readonly value: string;
  readonly onText: (text: string) => void;
};

export function TextField({ label, hint, errors, onText, ...input }: TextProps): VNode {
  return (
    <Field {...{ label, hint, errors }}>
      {(control) => (
        <input
          {...control}
          {...input}
          type="text"
          spellcheck={false}
          autocapitalize="off"
          onInput={(event) => onText(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

interface CheckProps {
  readonly checked: boolean;
  readonly onCheck: (checked: boolean) => void;
  readonly children: ComponentChildren;
}

export function Check({ checked, onCheck, children }: CheckProps): VNode {
  return (
    <label class="check">
      <input type="checkbox" checked={checked} onChange={() => onCheck(!checked)} />
      <span>{children}</span>
    </label>
  );
}

/** A refusal's messages under the fields that it names, and the rest under ''. */
export function faultsOf(
  error: Error | undefined,
  fields: readonly string[],
): Map<string, string[]> {
  const issues = error instanceof ApiError ? error.issues : [];
  if (error && issues.length === 0) return new Map([['', [error.message]]]);
  const faults = new Map<string, string[]>();
  for (const { path, message } of issues) {
    const field = path.split('.').find((part) => fields.includes(part)) ?? '';
    const text = field || !path ? message : `${path}: ${message}`;
    faults.set(field, [...(faults.get(field) ?? []), text]);
  }
  return faults;
}
