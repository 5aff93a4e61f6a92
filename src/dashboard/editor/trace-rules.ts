import type { ParamRow } from '../../reference/param-rows.js';
import type { Model } from '../client/types.js';
import { paramAt, paramsOf } from '../model-params.js';
import { moved, toDraft, type Draft } from './draft.js';

/** Beside the fields next to a trace's own, these too describe what it stands in for. */
const ALSO_REPLACED: Record<string, string[] | undefined> = {
  requests: ['workload', 'warmup', 'objectSize', 'videos'],
  bandwidth: ['variability', 'audience.variability'],
};

/** A log says who watches what, and nothing of their players and paths. */
const UNTOLD_BY_A_LOG = /^audience\.(player|bandwidth|variability|latency|qoe|scale|pattern)/;

/** The text that names a trace of each kind. */
export type ChosenTraces = Readonly<Record<string, string>>;

const keyOf = (path: string): string =>
  /^(?:params|sweep|optimize\.vary)\.(.+)/.exec(path)?.[1] ?? '';

function traceRows(model: Model): ParamRow[] {
  return paramsOf(model).filter(({ trace, path }) => trace && !path.includes('[]'));
}

/** The model's first trace, or that of its audience where the draft has one. */
export function mainTraceOf(model: Model, draft: Draft): ParamRow | undefined {
  const hasAudience = Object.keys(draft).some((path) => keyOf(path).startsWith('audience.'));
  return traceRows(model).find(({ path }) => !hasAudience || path === 'audience.trace');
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
    !added.includes(path) &&
    !(replaced.includes('audience') && UNTOLD_BY_A_LOG.test(keyOf(path))) &&
    replaced.some((key) => `${keyOf(path)}.`.startsWith(`${key}.`));
  return moved(edited, (path) => !isReplaced(path) && path);
}

/** The traces that mean the same in every model that takes them. */
function carriedRows(model: Model, draft: Draft): ParamRow[] {
  const main = mainTraceOf(model, draft);
  return traceRows(model).filter((row) => row === main || row.path === 'bandwidth.trace');
}

/** `earlier` stands for the kinds that this model does not take, so they survive a visit to it. */
export function chosenTraces(model: Model, draft: Draft, earlier: ChosenTraces): ChosenTraces {
  const rows = carriedRows(model, draft);
  const set = rows.map(({ trace = '', path }) => [trace, draft[`params.${path}`] ?? '']);
  return { ...earlier, ...Object.fromEntries(set) };
}

/** A model's example, on these traces wherever it takes one of their kind. */
export function exampleOn(model: Model, chosen: ChosenTraces): Draft {
  const example = toDraft(model.example);
  const traces = Object.entries(chosen).flatMap(([kind, text]) => {
    const row = carriedRows(model, example).find(({ trace }) => trace === kind);
    return row && text ? [[`params.${row.path}`, text]] : [];
  });
  return afterEdit(model, example, { ...example, ...Object.fromEntries(traces) });
}
