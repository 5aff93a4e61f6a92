import { METHODS } from '../evidence.js';
import type { Template } from './line-pattern.js';

const MAX_LENGTH = 10_000;
const MAX_FIELDS = 100;

/** Values that hold blanks with no quotes around them. */
const SPACED = [
  `(?:${METHODS}) \\S+ HTTP/[\\d.]+`,
  String.raw`\d\d/\w{3}/\d{4}:[\d:.]+ [+-]\d{4}`,
  String.raw`\d{4}[-/]\d\d[-/]\d\d \d\d:[\d:.,]+`,
].join('|');

/** Its groups are a key, and then a value that is quoted, bracketed, spaced or bare. */
function tokenPattern(delimiter: string): RegExp {
  const end = `(?=[${delimiter}]|$)`;
  const list = delimiter === ' ' ? String.raw`(?:(?:(?<=,) | : )[^ "[]+)*` : '';
  const values = [
    String.raw`"((?:[^"\\]|\\.)*)"${end}`,
    String.raw`\[([^\]]*)\]${end}`,
    `(${SPACED})${end}`,
    `([^${delimiter}]*${list})`,
  ];
  return new RegExp(String.raw`((?!bytes=\d*-)[a-z_]{1,40}=)?(?:${values.join('|')})`, 'y');
}

const TOKENS = [' ', '\t', '|'].map((by) => [by, tokenPattern(by)] as const);

/** A line as a template whose fields have no meaning yet, and their values. */
export interface Shape extends Template {
  readonly values: readonly string[];
}

/** The shape that most lines have, with the values of each such line. */
export function commonShape(lines: readonly string[]): [Template, (readonly string[])[]] {
  const [delimiter, token] =
    TOKENS.slice(1).find(([by]) => lines.every((line) => isPartedBy(line, by))) ?? TOKENS[0];
  const groups = new Map<string, Shape[]>();
  let group: Shape[] = [];
  for (const line of lines) {
    const shape = shapeOf(line.slice(0, MAX_LENGTH), delimiter, token);
    if (group.length === 0 || !areAlike(shape, group[0])) {
      const key = JSON.stringify([shape.lead, shape.fields]);
      groups.set(key, (group = groups.get(key) ?? []));
    }
    group.push(shape);
  }
  const [shapes] = [...groups.values()].sort((a, b) => b.length - a.length);
  return [shapes[0], shapes.map(({ values }) => values)];
}

/** A field's name is part of the text before it. */
function areAlike({ lead, fields }: Template, other: Template): boolean {
  if (lead !== other.lead || fields.length !== other.fields.length) return false;
  return fields.every(
    ({ after, blanks }, at) =>
      after === other.fields[at].after && blanks === other.fields[at].blanks,
  );
}

function isPartedBy(line: string, delimiter: string): boolean {
  return (
    [200, 206].some((status) => line.includes(delimiter + status)) ||
    line.split(delimiter).length > 5
  );
}

function shapeOf(line: string, delimiter: string, token: RegExp): Shape {
  const parts = [{ name: '', after: '', blanks: 0 }];
  const values: string[] = [];
  for (let at = 0; at <= line.length && values.length < MAX_FIELDS; at = token.lastIndex + 1) {
    token.lastIndex = at;
    const [, key = '', quoted, bracketed, spaced, bare] = token.exec(line) ?? [];
    const [open, close] = quoted !== undefined ? '""' : bracketed !== undefined ? '[]' : ['', ''];
    parts[parts.length - 1].after += (at > 0 ? delimiter : '') + key + open;
    const blanks = spaced ? spaced.split(' ').length - 1 : 0;
    parts.push({ name: key.slice(0, -1), after: close, blanks });
    values.push(quoted ?? bracketed ?? spaced ?? bare ?? '');
  }
  const [{ after: lead }, ...fields] = parts;
  return { lead, fields, values };
}
