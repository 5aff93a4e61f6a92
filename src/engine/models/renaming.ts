import { z } from 'zod';
import { InputError } from '../core/input-error.js';
import { isRecord, type JsonObject } from '../core/json.js';
import type { JsonSchema } from '../schema/json-schema.js';
import { ALIASES } from './aliases.js';
import type { Model } from './model.js';

type Named = Pick<Model, 'name'>;

const aliasesOf = ({ name }: Named, kind: 'params' | 'metrics'): [old: string, now: string][] =>
  Object.entries(ALIASES[name]?.[kind] ?? {});

/** The model as users meet it: it also takes its old parameters, and reports its old metrics. */
export function withAliases(model: Model): Model {
  if (!ALIASES[model.name]) return model;
  const metrics = aliasesOf(model, 'metrics');
  const withOld = <Value>(named: Partial<Record<string, Value>>): Record<string, Value> => {
    const old = metrics.flatMap(([old, now]) => (now in named ? [[old, named[now]]] : []));
    return { ...named, ...Object.fromEntries(old) };
  };
  const definitions = metrics.map(([old, now]) => {
    const { unit, better } = model.metrics[now];
    return [old, { unit, better, description: `The old name of \`${now}\`` }];
  });
  return {
    ...model,
    params: z.preprocess((written) => withCurrentNames(model, written), model.params),
    metrics: { ...model.metrics, ...Object.fromEntries(definitions) },
    run(params, inputs, random) {
      const { metrics, intervals, ceilings, details, ...rest } = model.run(params, inputs, random);
      const overTime = isRecord(details?.overTime) && (withOld(details.overTime) as JsonObject);
      return {
        ...rest,
        metrics: withOld(metrics),
        intervals: intervals && withOld(intervals),
        ceilings: ceilings && withOld(ceilings),
        details: overTime ? { ...details, overTime } : details,
      };
    },
  };
}

/** The metrics that a page or a table lists. */
export function currentMetrics({ name, metrics }: Pick<Model, 'name' | 'metrics'>): string[] {
  return Object.keys(metrics).filter((metric) => !ALIASES[name]?.metrics?.[metric]);
}

/** A dotted path into the parameters, under the names of today. */
export function currentPath(model: Named, path: string): string {
  return aliasesOf(model, 'params').reduce((at, [old, now]) => moved(at, old, now), path);
}

/** The path of a fault in `params`, under its old name if that is what the user wrote. */
export function asWritten(model: Named, path: string, isWritten: (old: string) => boolean): string {
  const inner = path.replace(/^params\./, '');
  const former = aliasesOf(model, 'params').reduce((at, [old, now]) => moved(at, now, old), inner);
  return former !== inner && isWritten(former) ? `params.${former}` : path;
}

/** For the keys of a sweep, which stand in `section`. */
export function refuseTwoNames(model: Named, keys: readonly string[], section: string): void {
  const old = keys.find(
    (key) => currentPath(model, key) !== key && keys.includes(currentPath(model, key)),
  );
  if (old) throw givenTwice(`${section}.${old}`, currentPath(model, old));
}

const givenTwice = (at: string, now: string): InputError =>
  InputError.at(at, `is the old name of ${now}: give only that`);

function moved(path: string, from: string, to: string): string {
  const start = new RegExp(`^${from.replaceAll('.', '\\.').replace('*', '(\\d+)')}(?=\\.|$)`);
  return path.replace(start, to.replace('*', '$1'));
}

/** Parameters as they were written, with each old name moved to its new place. */
export function withCurrentNames(model: Named, params: unknown): unknown {
  return aliasesOf(model, 'params').reduce(
    (written, [old, now]) => move(written, old.split('.'), now.split('.'), 'params'),
    params,
  );
}

/** The two paths are alike up to the last key of `from`. */
function move(parent: unknown, [key, ...from]: string[], to: string[], at: string): unknown {
  if (key === '*' && Array.isArray(parent)) {
    return parent.map((entry, index) => move(entry, from, to.slice(1), `${at}.${index}`));
  }
  if (!isRecord(parent) || parent[key] === undefined) return parent;
  const { [key]: value, ...others } = parent;
  if (from.length > 0) return { ...parent, [key]: move(value, from, to.slice(1), `${at}.${key}`) };
  const put = (into: unknown, [name, ...inner]: string[]): unknown => {
    if (name === undefined && into === undefined) return value;
    if (name === undefined || !(into === undefined || isRecord(into))) {
      throw givenTwice(`${at}.${key}`, to.join('.'));
    }
    return { ...into, [name]: put(into?.[name], inner) };
  };
  return put(others, to);
}

/** Adds the old parameters to a model's JSON Schema, marked as deprecated. */
export function addOldParams(model: Named, schema: JsonSchema): JsonSchema {
  const at = (keys: string[]): JsonSchema =>
    keys.reduce(
      (parent, key) => (key === '*' ? parent.items : parent.properties?.[key]) as JsonSchema,
      schema,
    );
  for (const [old, now] of aliasesOf(model, 'params')) {
    const keys = old.split('.');
    const description = `The old name of ${now.replace('.*', '[]')}`;
    const field = { ...at(now.split('.')), description, deprecated: true };
    Object.assign(at(keys.slice(0, -1)).properties ?? {}, { [keys[keys.length - 1]]: field });
  }
  return schema;
}
