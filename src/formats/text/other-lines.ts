import type { HeadLine, TraceInput } from '../trace-input.js';
import { isComment } from './head-rows.js';

const LEVELS = 'emerg|alert|crit|fatal|error|warn|warning|notice|info|debug';
/** As nginx, Apache, Envoy, HAProxy and Kubernetes mark their messages. */
const MARKED = new RegExp(`\\[(\\w+:)?(${LEVELS})\\]|^[IWEF]\\d{4} \\d\\d:`, 'i');
const LEVEL_FIELD = new RegExp(`\\blevel"?[=:] ?"?(${LEVELS})\\b`, 'i');
const REQUEST = /\b(GET|HEAD|POST)\b|[\s|/":=,]20[06]\b(?!\.)/;
const ANSWERED = /HTTP\/[\d.]{1,3}"? \d{3} \d/;
const WORDS = /[a-z]{2}[:,.]? [a-z]{2}|^\s+at |^\W+$/i;
const EXAMINED_LENGTH = 4000;

/** Whether a line that is no row is one of a server's messages, and not a row gone bad. */
export function isOtherLine(line: string): boolean {
  const text = line.slice(0, EXAMINED_LENGTH);
  if (MARKED.test(text)) return !ANSWERED.test(text);
  return !REQUEST.test(text) && (WORDS.test(text) || LEVEL_FIELD.test(text));
}

/** Whether a line is a message beyond doubt, whatever the format of the rows turns out to be. */
export function isSurelyOther(line: string): boolean {
  const text = line.slice(0, EXAMINED_LENGTH);
  if (MARKED.test(text))
    return !ANSWERED.test(text) && !/\d\b.*\bbytes\W*\d/.test(text.slice(0, 400));
  return LEVEL_FIELD.test(text) && !REQUEST.test(text) && !/byte|size|len/i.test(text);
}

const known = new WeakMap<TraceInput, HeadLine[]>();

/** The head's lines without comments and a server's messages. */
export function rowLines(input: TraceInput): HeadLine[] {
  let lines = known.get(input);
  lines ??= input.lines.filter(isRow);
  known.set(input, lines);
  return lines;
}

function isRow({ text }: HeadLine): boolean {
  return !isComment(text) && !isOtherLine(text);
}
