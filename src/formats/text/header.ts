import { InputError } from '../../engine/core/input-error.js';
import type { ReaderOptions, Role } from '../options.js';
import { printable } from '../report.js';
import { DIMENSIONS, endingsOf, scaleOf, simplify, stemAndScale } from './column-names.js';

/** In `columns`, says that the file has no column for a role, whatever its header suggests. */
const NO_COLUMN = 'none';

export interface Column {
  readonly index: number;
  readonly name: string;
  /** The base units in one of the column's, where its name says. */
  readonly scale?: number;
  /** Where it is made of several columns, all of them. */
  readonly parts?: readonly number[];
  /** Whether the user chose it. */
  readonly chosen?: boolean;
}

export type Columns = Partial<Record<Role, Column>>;

/** For columns that each row consults. A spread gives each file's a new shape, which slows that. */
export function joinedColumns(first?: Columns, next?: Columns): Columns {
  return Object.assign({}, first, next);
}

/** What the tables of one kind of trace may hold. */
export interface Vocabulary {
  /** Each role's usual names, the likeliest first, in lower case with letters and digits only. */
  readonly names: Partial<Record<Role, string>>;
  /** One role of each list must be present. */
  readonly required: readonly (readonly Role[])[];
}

/** The columns that have one of `names`, the likeliest first. */
export function usualColumns(header: readonly string[], role: Role, names: string): Column[] {
  const known = names.split(' ');
  const ranked = header.flatMap((name, index) => {
    const [stem, scale] = stemAndScale(name, role);
    const ranks = [stem, ...endingsOf(name)].map((form, which) => {
      const rank = form === '' ? -1 : known.indexOf(form);
      // A name of its own is a better match than an ending.
      return rank < 0 ? Infinity : rank + (which > 1 ? known.length : 0);
    });
    const rank = Math.min(...ranks);
    return rank < Infinity ? [{ rank, column: { index, name, scale } }] : [];
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ column }) => column);
}

function indexOf(header: readonly string[], wanted: string): number {
  const simple = simplify(wanted);
  const found = [
    () => header.indexOf(wanted),
    () => header.findIndex((name) => simple !== '' && simplify(name) === simple),
    () => (/^\d+$/.test(wanted) && Number(wanted) <= header.length ? Number(wanted) - 1 : -1),
    () => header.findIndex((name) => simple !== '' && endingsOf(name).includes(simple)),
  ];
  return found.reduce((index, find) => (index < 0 ? find() : index), -1);
}

const JOINED_ROLES: Role[] = ['object', 'time', 'client', 'cacheStatus', 'responseTime'];

/** The column with a name or a number. Several may be joined by +, and a unit may follow a colon. */
export function namedColumn(
  header: readonly string[],
  role: Role,
  wanted: string,
): Column | undefined {
  const nameOf = (index: number): string => header[index] || `column ${index + 1}`;
  const base = DIMENSIONS[role];
  const [, bare = wanted, unit] = (!header.includes(wanted) && /^(.+):(.+)$/.exec(wanted)) || [];
  const stated = base && unit ? scaleOf(unit, base) : undefined;
  const written = stated ? bare : wanted;
  const isJoined = JOINED_ROLES.includes(role) && !header.includes(written);
  const parts = (isJoined ? written.split('+') : [written]).map((name) =>
    indexOf(header, name.trim()),
  );
  if (parts.includes(-1)) return undefined;
  const [index] = parts;
  return {
    index,
    name: parts.map(nameOf).join('+'),
    scale: stated ?? stemAndScale(header[index], role)[1],
    ...(parts.length > 1 && { parts }),
  };
}

/** What is known of a table besides its names. */
interface Evidence {
  /** The columns that the table's source is known to use. */
  readonly known?: Columns;
  /** Whether a column's values suit a role. */
  fits?(role: Role, column: Column): boolean;
}

export interface HeaderMatch {
  readonly columns: Columns;
  /** Roles that are required, or that the user named, and have no column. */
  readonly missing: readonly Role[];
}

/** Finds each role's column: the one that `columns` names, or else one with a usual name. */
export function matchHeader(
  header: readonly string[],
  { names, required }: Vocabulary,
  { columns: chosen = {} }: ReaderOptions,
  { known = {}, fits }: Evidence = {},
): HeaderMatch {
  const columns: Columns = {};
  const missing: Role[] = [];
  const free = [...header];
  const take = (role: Role, column: Column): void => {
    columns[role] = column;
    for (const index of column.parts ?? [column.index]) free[index] = '';
  };
  for (const [role, wanted] of Object.entries(chosen) as [Role, string][]) {
    if (names[role] === undefined) {
      throw InputError.at(`columns.${role}`, `here the roles are ${Object.keys(names).join(', ')}`);
    }
    const column = namedColumn(header, role, wanted);
    if (column) take(role, { ...column, chosen: true });
    else if (wanted !== NO_COLUMN) missing.push(role);
  }
  for (const [role, column] of Object.entries(known) as [Role, Column | undefined][]) {
    if (column && !(role in chosen) && free[column.index] !== '') take(role, column);
  }
  for (const [role, usual] of Object.entries(names) as [Role, string][]) {
    if (role in chosen || role in columns) continue;
    const named = usualColumns(free, role, usual);
    // Where a role is required, its rows are better refused one by one than its column passed over.
    const isRequired = required.some((roles) => roles[0] === role);
    const column =
      named.find((each) => fits?.(role, each) ?? true) ?? (isRequired ? named.at(0) : undefined);
    if (column) take(role, column);
  }
  const absent = required.filter(
    (roles) => !roles.some((role) => role in columns || role in chosen),
  );
  return { columns, missing: [...missing, ...absent.map(([role]) => role)] };
}

/** The refusal of a header that lacks some roles. */
export function missingColumns(
  header: readonly string[],
  missing: readonly Role[],
  place: string,
  { columns: chosen = {} }: ReaderOptions,
): InputError {
  const names = printable(header.filter(Boolean).join(', '));
  const found = names ? `${place} has ${names}` : `${place} has ${header.length} columns`;
  return new InputError(
    missing.map((role) => ({
      path: `columns.${role}`,
      message:
        chosen[role] === undefined
          ? `is required, because no column has a usual name for the ${role}; ${found}`
          : `there is no column "${printable(chosen[role])}"; ${found}`,
    })),
  );
}

/** The scale that the `unit` option gives, which must agree with the one that the file states. */
export function optionScale(
  { unit }: ReaderOptions,
  base: 'bytes' | 'bit/s',
  stated?: number,
): number | undefined {
  if (unit === undefined) return stated;
  const scale = scaleOf(unit, base);
  const samples = base === 'bytes' ? 'bits, bytes or kB' : 'bit/s, kbit/s or Mbit/s';
  if (!scale) throw InputError.at('unit', `expected a unit such as ${samples}`);
  if (stated === undefined || stated === scale) return scale;
  throw InputError.at('unit', `is ${unit}, but the file states another; leave it out`);
}
