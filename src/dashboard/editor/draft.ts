import { parseDocument, stringify } from 'yaml';
import type { Fields, Issue } from '../client/types.js';
import { isFields } from '../values.js';

/**
 * A scenario while it is being edited: the text of each field under its path, in order. The paths
 * are those by which the API names faults: `name`, `params.workload.zipf`, `sweep.cacheSize`.
 */
export type Draft = Readonly<Record<string, string>>;

/** A document, unless some of what was typed could not be read. */
export interface Reading {
  readonly scenario?: Fields;
  readonly issues: readonly Issue[];
}

const PLAIN_TEXT = ['name', 'description', 'model'];

/** Under these, a dotted path is one key, and its value a list or a range. */
const AXES = ['sweep', 'optimize.vary'];
/** The lists that have fields for each entry. */
const LISTS = ['solve.between', 'optimize.goals'];

export function toDraft(scenario: Fields): Draft {
  return Object.fromEntries(Object.entries(scenario).flatMap(([key, at]) => fieldsOf(key, at)));
}

function fieldsOf(path: string, value: unknown): [path: string, text: string][] {
  if (AXES.includes(path) && isFields(value)) {
    return Object.entries(value).map(([key, axis]) => [
      `${path}.${key}`,
      Array.isArray(axis) ? toText(axis).slice(1, -1) : toText(axis),
    ]);
  }
  const isFilled = isFields(value) && (path === 'params' || Object.keys(value).length > 0);
  if (isFilled || (LISTS.includes(path) && Array.isArray(value))) {
    return Object.entries(value).flatMap(([key, inner]) => fieldsOf(`${path}.${key}`, inner));
  }
  return [[path, PLAIN_TEXT.includes(path) ? String(value) : toText(value)]];
}

/** The keys of the fields under a section, such as `cacheSize` under `sweep`. */
export function keysUnder(draft: Draft, section: string): string[] {
  const paths = Object.keys(draft).filter((path) => path.startsWith(`${section}.`));
  return paths.map((path) => path.slice(section.length + 1));
}

/** The draft with each field at the path that `move` gives it, or without it. */
export function moved(draft: Draft, move: (path: string) => string | false): Draft {
  const entries = Object.entries(draft).map(([path, text]) => [move(path), text] as const);
  return Object.fromEntries(entries.filter(([path]) => path));
}

/** An empty field is left out, so that its default holds. */
export function readDraft(draft: Draft): Reading {
  let scenario: unknown = {};
  const issues: Issue[] = [];
  for (const [path, text] of Object.entries(draft).filter(([, text]) => text.trim() !== '')) {
    const axes = AXES.find((section) => path.startsWith(`${section}.`));
    const isList = axes && !/^\s*\{\s*(from|to|steps|scale|precision)\b/.test(text);
    const { value, fault } = PLAIN_TEXT.includes(path)
      ? { value: text, fault: undefined }
      : readYaml(isList ? `[${text}]` : text);
    if (fault) issues.push({ path, message: `cannot be read: ${fault.message}` });
    const keys = axes ? [...axes.split('.'), path.slice(axes.length + 1)] : path.split('.');
    scenario = merged(
      scenario,
      keys.reduceRight<unknown>((inner, key) => ({ [key]: inner }), value),
    );
  }
  for (const [section, key] of LISTS.map((path) => path.split('.'))) {
    const holder = (scenario as Fields)[section];
    if (isFields(holder) && isFields(holder[key])) holder[key] = Object.values(holder[key]);
  }
  return issues.length > 0 ? { issues } : { scenario: scenario as Fields, issues };
}

/** Reads a whole scenario in YAML or JSON. */
export function readText(text: string): Reading {
  const { value, fault } = readYaml(text);
  if (fault) return { issues: [fault] };
  if (isFields(value)) return { scenario: value, issues: [] };
  return { issues: [{ path: '', message: 'expected a scenario, with at least a model' }] };
}

export function toText(value: unknown): string {
  const style = { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 } as const;
  return stringify(value, { ...style, blockQuote: false, aliasDuplicateObjects: false }).trim();
}

function readYaml(text: string): { value?: unknown; fault?: Issue } {
  const document = parseDocument(text, { merge: true, prettyErrors: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error) {
    const line = text.slice(0, error.pos[0]).split('\n').length;
    return { fault: { path: `line ${line}`, message: error.message } };
  }
  try {
    // The round trip refuses an alias that contains itself. It would turn infinity into null.
    const finite = (_: string, item: unknown): unknown =>
      typeof item === 'number' && !Number.isFinite(item) ? String(item) : item;
    return { value: JSON.parse(JSON.stringify(document.toJS(), finite)) };
  } catch (thrown) {
    return { fault: { path: '', message: (thrown as Error).message.split('\n')[0] } };
  }
}

/** A bare name is short for an object with that name, so `policy` and `policy.x` go together. */
function merged(earlier: unknown, later: unknown): unknown {
  if (earlier === undefined || (!isFields(earlier) && !isFields(later))) return later;
  const [base, added] = [earlier, later].map((part) => (isFields(part) ? part : { name: part }));
  const entries = Object.entries(added).map(([key, value]) => [
    key,
    merged(Object.hasOwn(base, key) ? base[key] : undefined, value),
  ]);
  return { ...base, ...Object.fromEntries(entries) };
}

/** Each fault's message under the field nearest to it, or under '' where the form has none. */
export function faultsByField(paths: string[], issues: readonly Issue[]): Map<string, string[]> {
  const faults = new Map<string, string[]>();
  for (const { path, message } of issues) {
    const holder = paths
      .filter((field) => `${path}.`.startsWith(`${field}.`))
      .sort((a, b) => b.length - a.length)[0];
    const isSection = !path.includes('.');
    const field =
      holder ?? (isSection ? undefined : paths.find((field) => field.startsWith(`${path}.`))) ?? '';
    const place = holder ? path.slice(holder.length + 1) : field ? '' : path;
    faults.set(field, [...(faults.get(field) ?? []), place ? `${place}: ${message}` : message]);
  }
  return faults;
}
