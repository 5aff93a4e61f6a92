import type { Role } from '../options.js';
import { type Column, type Columns, matchHeader, namedColumn } from '../text/header.js';
import type { TraceInput } from '../trace-input.js';
import { REQUEST_VOCABULARY } from './vocabulary.js';

/** Roles that a name alone does not settle. */
const NEED_VALUES: Role[] = ['date', 'method', 'status', 'responseTime', 'duration'];

/** The columns that were chosen `before`, and any new ones, under a header met on the way. */
export function columnsUnder(
  header: readonly string[],
  before: Columns,
  input: TraceInput,
): Columns | undefined {
  const known: Columns = {};
  for (const [role, { name, scale }] of Object.entries(before) as [Role, Column][]) {
    const column = namedColumn(header, role, name);
    if (column) known[role] = { ...column, scale };
  }
  const { columns, missing } = matchHeader(header, REQUEST_VOCABULARY, input.options, { known });
  if (missing.length > 0) return undefined;
  columns.time ??= columns.date;
  if (before.method === before.object) columns.method = columns.object;
  const isSettled = ([role, { chosen }]: [string, Column]): boolean =>
    role in before || chosen === true || !NEED_VALUES.includes(role as Role);
  return Object.fromEntries(
    Object.entries(columns).filter((entry) => entry[1] && isSettled(entry)),
  );
}
