import { InputError } from '../../../engine/core/input-error.js';
import type { Source } from '../vendors.js';
import { DIRECTIVE, directiveField } from './apache-fields.js';
import type { Field, Template } from './line-pattern.js';

const VARIABLE = /\$(?:\{(\w+)\}|([a-zA-Z_]\w*))/g;
const QUOTED = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"/gs;
const BLANKS: Record<string, number> = { time_local: 1, request: 2 };
const PATH = /^(request_uri|uri|document_uri|url|req_url)$/;
const TIME = /^(epoch|time_(text|fine|fraction))$/;

const COMMON = '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent';
const COMBINED = `${COMMON} "$http_referer" "$http_user_agent"`;
const NICKNAMES = new Map(Object.entries({ common: COMMON, combined: COMBINED }));

/** Of several times the finest, and of several URLs the one that the viewer sent. */
export const PREFERRED: Source['columns'] = {
  time: 'time_us | time_ms | msec | time_fine | time_local | time_text | epoch',
  object: 'request_uri | request',
  responseTime: 'request_time_us | request_time_ms',
  range: 'http_range',
};

export interface LineFormat extends Template {
  readonly source: Source;
}

/** Understands nginx's log_format, Apache's LogFormat or varnishncsa's -F, pasted as it is. */
export function parseFormatString(pasted: string): LineFormat {
  const text = NICKNAMES.get(pasted.trim()) ?? unwrapped(pasted);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(VARIABLE) + count(DIRECTIVE) === 0) {
    throw InputError.at(
      'logFormat',
      'has no $variable or %directive; in a shell, put it between single quotes',
    );
  }
  const format = count(VARIABLE) >= count(DIRECTIVE) ? nginxFormat(text) : apacheFormat(text);
  return { ...format, fields: joinNeighbours(format.fields) };
}

/** The string itself, without the directive, the name and the quotes of a configuration file. */
function unwrapped(pasted: string): string {
  const directive = /^(log_format\s+\S+(\s+escape=\w+)?|LogFormat|CustomLog\s+\S+|-F)\s+/i;
  const trimmed = pasted.replace(/\\\r?\n/g, '').trim();
  const text = trimmed.replace(directive, '');
  const strings = [...text.matchAll(QUOTED)].map(([, single, double]) => single ?? double);
  const isPasted = text !== trimmed && /^['"]/.test(text);
  // Double quotes around a few bare variables are those of the line.
  const isQuoted =
    /^[\s;]*$/.test(text.replace(QUOTED, '')) && (text[0] === "'" || strings.length === 1);
  const bare = isPasted || isQuoted ? strings.join('') : text;
  return bare
    .replace(/(\\n|\n)$/, '')
    .replace(/\\(["'\\t])/g, (_, c: string) => (c === 't' ? '\t' : c));
}

function nginxFormat(text: string): LineFormat {
  const [lead, ...rest] = text.split(VARIABLE);
  const fields: Field[] = [];
  for (let at = 0; at < rest.length; at += 3) {
    const name = rest[at] ?? rest[at + 1];
    fields.push({
      name,
      after: rest[at + 2],
      blanks: Object.hasOwn(BLANKS, name) ? BLANKS[name] : 0,
    });
  }
  return { lead, fields, source: { vendor: 'nginx', server: 'nginx', timeIs: 'end' } };
}

function apacheFormat(text: string): LineFormat {
  const [first, ...rest] = text.split(DIRECTIVE);
  const parts = [{ name: '', after: first, blanks: 0 }];
  let timeIs: Source['timeIs'] = 'start';
  for (let at = 0; at < rest.length; at += 3) {
    const { name, blanks = BLANKS[name] || 0, when } = directiveField(rest[at + 1], rest[at]);
    const [before, after] = [parts[parts.length - 1], rest[at + 2]];
    timeIs = when ?? timeIs;
    if (name === '%') before.after += `%${after}`;
    else if (name === 'time_local') {
      before.after += '[';
      parts.push({ name, after: `]${after}`, blanks });
    } else parts.push({ name, after, blanks });
  }
  const [{ after: lead }, ...fields] = parts;
  const source: Source = /%\{(Varnish|VCL_Log|VSL):/.test(text)
    ? { vendor: 'Varnish', server: 'varnish', timeIs }
    : { vendor: /\}V/.test(text) ? 'Fastly' : 'Apache', timeIs };
  return { lead, fields, source };
}

/** Makes one field of a URL's pieces, as in $uri$is_args$args, and of a time's. */
function joinNeighbours(fields: readonly Field[]): Field[] {
  const joined: Field[] = [];
  for (const field of fields) {
    const before = joined.at(-1);
    const name = before && jointName(before, field);
    if (!before || !name) {
      joined.push(field);
      continue;
    }
    const between = before.after.split(' ').length - 1;
    const blanks = (before.blanks ?? 0) + between + (field.blanks ?? 0);
    joined[joined.length - 1] = { name, after: field.after, blanks };
  }
  return joined;
}

function jointName(before: Field, field: Field): string | undefined {
  const names = [before.name, field.name];
  if (names.every((name) => TIME.test(name)) && /^[ .,:T]?$/.test(before.after)) {
    const isFine = names.some((name) => /fine|fraction/.test(name));
    if (isFine || !names.includes('epoch')) return isFine ? 'time_fine' : 'time_text';
  }
  if (before.after !== '') return undefined;
  if (names.some((name) => PATH.test(name))) return 'request_uri';
  return names.join('_') === 'is_args_args' ? 'args' : names.join('&');
}
