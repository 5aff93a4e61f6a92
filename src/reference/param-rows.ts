/** What is read of a JSON Schema. The dashboard shares this file, so it imports nothing. */
export interface ParamSchema {
  readonly type?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly deprecated?: boolean;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly anyOf?: readonly ParamSchema[];
  readonly oneOf?: readonly ParamSchema[];
  readonly properties?: Readonly<Record<string, ParamSchema>>;
  readonly required?: readonly string[];
  readonly items?: ParamSchema;
  readonly prefixItems?: readonly ParamSchema[];
  /** The base unit of a quantity. */
  readonly unit?: string;
  /** The kind of trace that it names. */
  readonly trace?: string;
}

export interface ParamRow {
  /** Dotted, with [] for each entry of a list: `videos[].length`. */
  readonly path: string;
  /** What it takes, in words. */
  readonly takes: string;
  /** The default as it would be written, "required", or nothing. */
  readonly fallback: string;
  readonly description: string;
  readonly unit?: string;
  readonly trace?: string;
  /** Every value that it takes, where there are just a few. */
  readonly values?: readonly string[];
  /** The policies or layouts that it may name. */
  readonly choices: readonly Choice[];
}

export interface Choice {
  readonly name: string;
  readonly description: string;
  readonly options: readonly ParamRow[];
}

const QUANTITIES: Record<string, string> = { bytes: 'size', seconds: 'time', 'bit/s': 'rate' };
/** A bound this far out only keeps the arithmetic finite, and tells a reader nothing. */
const FAR = 1e12;

/** A row for each parameter of an object, each followed by those inside it. */
export function paramRows(schema: ParamSchema, prefix = ''): ParamRow[] {
  const defaults = (typeof schema.default === 'object' ? schema.default : null) ?? {};
  return Object.entries(schema.properties ?? {}).flatMap(([key, field]) => {
    if (field.const !== undefined || field.deprecated) return [];
    const given = { default: (defaults as Record<string, unknown>)[key] ?? field.default };
    const required = schema.required?.includes(key) ?? false;
    const row = rowOf({ ...field, ...given }, prefix + key, required);
    return [row, ...innerRows({ ...field, ...given }, row.path)];
  });
}

function rowOf(schema: ParamSchema, path: string, required: boolean): ParamRow {
  const forms = formsOf(schema);
  const choices = forms.filter(isChoice).map((choice) => ({
    name: String(choice.properties?.name.const),
    description: choice.description ?? '',
    options: paramRows(choice, `${path}.`),
  }));
  const plain = forms.filter((form) => !isChoice(form));
  const listed = plain.map(valuesOf);
  return {
    path,
    takes: takes(schema),
    fallback: required ? 'required' : defaultText(schema),
    description: schema.description ?? '',
    unit: schema.unit ?? forms.find((form) => form.unit)?.unit,
    trace: schema.trace,
    values: listed.every((values) => values.length > 0) ? listed.flat() : undefined,
    choices,
  };
}

function innerRows(schema: ParamSchema, path: string): ParamRow[] {
  const rows = formsOf(schema).flatMap((form) => {
    if (form.trace || isChoice(form)) return [];
    if (form.items) return innerRows(form.items, `${path}[]`);
    return paramRows({ ...form, default: schema.default }, `${path}.`);
  });
  return rows.filter((row, index) => rows.findIndex(({ path }) => path === row.path) === index);
}

/** The alternatives that a schema offers. A quantity or a trace counts as one. */
function formsOf(schema: ParamSchema): ParamSchema[] {
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (!alternatives || schema.trace) return [schema];
  const forms = alternatives.flatMap(formsOf);
  if (!schema.unit) return forms;
  const isQuantity = (form: ParamSchema): boolean =>
    form.type === 'number' || (form.type === 'string' && valuesOf(form).length === 0);
  return [{ unit: schema.unit }, ...forms.filter((form) => !isQuantity(form))];
}

function isChoice(schema: ParamSchema): boolean {
  return schema.properties?.name?.const !== undefined;
}

function valuesOf(schema: ParamSchema): string[] {
  if (schema.type === 'boolean' && schema.const === undefined) return ['true', 'false'];
  return (schema.enum ?? (schema.const === undefined ? [] : [schema.const])).map(String);
}

function takes(schema: ParamSchema): string {
  const forms = formsOf(schema).filter((form) => !isChoice(form));
  const words = forms.flatMap((form) => (valuesOf(form).length > 0 ? valuesOf(form) : noun(form)));
  const distinct = [...new Set(words)];
  return [distinct.slice(0, -1).join(', '), ...distinct.slice(-1)].filter(Boolean).join(' or ');
}

function noun(schema: ParamSchema): string {
  if (schema.trace) return `${schema.trace} trace`;
  if (schema.unit) return QUANTITIES[schema.unit] ?? schema.unit;
  if (schema.prefixItems) return `[${schema.prefixItems.map(takes).join(', ')}]`;
  if (schema.items) return schema.items.properties ? 'list' : `list of ${takes(schema.items)}`;
  if (schema.type === 'integer') return `whole number${range(schema)}`;
  if (schema.type === 'number') return `number${range(schema)}`;
  return schema.type === 'string' ? 'text' : (schema.type ?? 'anything');
}

function range({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: ParamSchema): string {
  const bound = (word: string, value?: number): string =>
    value === undefined || Math.abs(value) >= FAR
      ? ''
      : ` ${word} ${value >= 10_000 ? value.toLocaleString('en') : value}`;
  const low = bound('above', exclusiveMinimum) || bound('from', minimum);
  return (
    low +
    (bound('below', exclusiveMaximum) || bound(low.includes('from') ? 'to' : 'up to', maximum))
  );
}

function defaultText({ default: value, properties }: ParamSchema): string {
  // The fields of an object have rows and defaults of their own.
  if (value === undefined || properties) return '';
  if (typeof value === 'string') return value;
  // On one line, with spaces where it may wrap.
  const text = JSON.stringify(value, null, 1).replace(/,\n */g, ', ').replace(/\n */g, '');
  return text === '{}' ? '' : text;
}

/** These rows, and the options of every choice among them, at any depth. */
export function withOptions(rows: readonly ParamRow[]): ParamRow[] {
  return rows.flatMap((row) => [
    row,
    ...row.choices.flatMap(({ options }) => withOptions(options)),
  ]);
}
