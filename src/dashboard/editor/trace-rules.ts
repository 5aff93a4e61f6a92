import type { ParamRow } from '../../reference/param-rows.js';
import type { Model } from '../client/types.js';
import { paramAt, paramsOf } from '../model-params.js';
import { moved, toDraft, type Draft } from './draft.js';

/** Beside the fields next to a trace's own, these too describe what it stands in for. */
const ALSO_REPLACED: Record<string, string[] | undefined> = {
  requests: ['warmup', 'objectSize', 'videos', 'audience'],
  bandwidth: ['variability'],
};

/** The text that names a trace of each kind. */
export type ChosenTraces = Readonly<Record<string, string>>;

const keyOf = (path: string): string =>
  /^(?:params|sweep|optimize\.vary)\.(.+)/.exec(path)?.[1] ?? '';

function traceRows(model: Model): ParamRow[] {
  return paramsOf(model).filter(({ trace, path }) => trace && !path.includes('[]'));
}

export function mainTraceOf(model: Model): ParamRow | undefined {
  return traceRows(model)[0];
}

/**
 * A draft after an edit. Where that adds a trace, what described the made-up data goes: left in, a
 * count of requests, a warm-up or a mean rate would quietly cut or rescale the real data.
 */
export function afterEdit(model: Model, before: Draft, edited: Draft): Draft {
  const named = (draft: Draft): string[] =>
    Object.keys(draft).filter((path) => draft[path].trim() && paramAt(model, keyOf(path))?.trace);
  const had = named(before).map(keyOf);
  const added = named(edited).filter((path) => !had.includes(keyOf(path)));
  const replaced = added.map(keyOf).flatMap((key) => {
    const holder = key.split('.').slice(0, -1).join('.');
    return [holder || key, ...(ALSO_REPLACED[paramAt(model, key)?.trace ?? ''] ?? [])];
  });
  const isReplaced = (path: string): boolean =>
    !added.includes(path) && replaced.some((key) => `${keyOf(path)}.`.startsWith(`${key}.`));
  return moved(edited, (path) => !isReplaced(path) && path);
}

/** `earlier` stands for the kinds that this model does not take, so they survive a visit to it. */
export function chosenTraces(model: Model, draft: Draft, earlier: ChosenTraces): ChosenTraces {
  const kinds = traceRows(model).map(({ trace = '' }) => [trace, '']);
  const set = traceRows(model).map(({ trace = '', path }) => [trace, draft[`params.${path}`]]);
  return { ...earlier, ...Object.fromEntries([...kinds, ...set.filter(([, text]) => text)]) };
}

/** A model's example, on these traces wherever it takes one of their kind. */
export function exampleOn(model: Model, chosen: ChosenTraces): Draft {
  const example = toDraft(model.example);
  const traces = Object.entries(chosen).flatMap(([kind, text]) => {
    const row = traceRows(model).find(({ trace }) => trace === kind);
    return row && text ? [[`params.${row.path}`, text]] : [];
  });
  return afterEdit(model, example, { ...example, ...Object.fromEntries(traces) });
}
