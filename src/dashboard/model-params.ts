import { paramRows, withOptions, type ParamRow } from '../reference/param-rows.js';
import type { Model } from './client/types.js';
import { successorOf } from './old-names.js';

const rowsByModel = new WeakMap<Model['schema'], ParamRow[]>();

/** Every parameter of a model once, with the options of its policies and layouts. */
export function paramsOf(model: Model): ParamRow[] {
  const known = rowsByModel.get(model.schema);
  if (known) return known;
  const rows = withOptions(paramRows(model.schema)).filter(
    (row, index, all) => all.findIndex(({ path }) => path === row.path) === index,
  );
  rowsByModel.set(model.schema, rows);
  return rows;
}

/** The row for a dotted key such as `videos.0.rate`. `layout.name` stands for `layout`. */
export function paramAt(model: Model, key: string): ParamRow | undefined {
  const current = successorOf(model.schema.properties?.[key]?.description) ?? key;
  const path = current.replace(/\.\d+(?=\.|$)/g, '[]');
  const rows = paramsOf(model);
  return (
    rows.find((row) => row.path === path) ??
    rows.find((row) => `${row.path}.name` === path || `${row.path}[]` === path)
  );
}
