import type { RequestTrace } from '../core/trace.js';
import { NameList } from '../structures/name-list.js';

/** The parts of URLs that do not tell one object from another. */
export interface Tokens {
  readonly dropParams?: readonly string[];
  /** If given, every other query parameter is dropped. */
  readonly keepParams?: readonly string[];
  /** Parts of the path, counted from 1. The last part of a path always stays. */
  readonly dropPath?: readonly number[];
}

/** In an object's name, this stands between its URL and its byte range. */
export const RANGE_MARK = ' bytes=';

const utf8 = new TextEncoder();
const [SLASH, QUESTION_MARK, AMPERSAND, EQUALS, POINT, COLON] = utf8.encode('/?&=.:');
const RANGE_BYTES = utf8.encode(RANGE_MARK);

/** An object's name without its scheme, host, query and range. */
export function pathOfName(name: string): string {
  const [url] = name.split(RANGE_MARK, 1)[0].split('?', 1);
  if (url[0] === '/') return url;
  const afterScheme = url.match(/^[a-z]+:\/\//i)?.[0].length ?? 0;
  const slash = url.indexOf('/', afterScheme);
  return slash > 0 && (afterScheme > 0 || url.slice(0, slash).includes('.'))
    ? url.slice(slash)
    : url;
}

export function hasTokens({ dropParams, keepParams, dropPath }: Tokens): boolean {
  return keepParams !== undefined || !!dropParams?.length || !!dropPath?.length;
}

/** Takes tokens out of URLs in UTF-8. */
export class TokenDropper {
  private readonly dropped: Uint8Array[];
  private readonly kept?: Uint8Array[];
  private readonly parts: readonly number[];

  constructor({ dropParams = [], keepParams, dropPath = [] }: Tokens) {
    this.dropped = dropParams.map((name) => utf8.encode(name));
    this.kept = keepParams?.map((name) => utf8.encode(name));
    this.parts = dropPath;
  }

  /** Shortens the URL in place, and returns its new end. */
  apply(bytes: Uint8Array, start: number, end: number): number {
    const query = find(bytes, QUESTION_MARK, start, end);
    let to = this.parts.length > 0 ? this.shortenPath(bytes, start, query) : query;
    for (let at = query + 1, mark = QUESTION_MARK; at < end;) {
      const next = find(bytes, AMPERSAND, at, end);
      if (this.keeps(bytes, at, find(bytes, EQUALS, at, next))) {
        bytes[to++] = mark;
        mark = AMPERSAND;
        while (at < next) bytes[to++] = bytes[at++];
      }
      at = next + 1;
    }
    return to;
  }

  private shortenPath(bytes: Uint8Array, start: number, end: number): number {
    let to = pathStart(bytes, start, end);
    for (let at = to, part = 1; at < end; part++) {
      const next = Math.min(end, find(bytes, SLASH, at, end) + 1);
      if (next === end || !this.parts.includes(part)) while (at < next) bytes[to++] = bytes[at++];
      at = next;
    }
    return to;
  }

  private keeps(bytes: Uint8Array, start: number, end: number): boolean {
    return (
      !isAmong(this.dropped, bytes, start, end) &&
      (!this.kept || isAmong(this.kept, bytes, start, end))
    );
  }
}

/** Where the first part of the path starts: after any scheme and host, and the first slash. */
export function pathStart(bytes: Uint8Array, start: number, end: number): number {
  let slash = find(bytes, SLASH, start, end);
  if (
    slash + 1 < end &&
    bytes[slash + 1] === SLASH &&
    slash > start &&
    bytes[slash - 1] === COLON
  ) {
    slash = find(bytes, SLASH, slash + 2, end);
  } else if (slash > start) {
    const isHost =
      find(bytes, POINT, start, slash) < slash && find(bytes, EQUALS, start, slash) === slash;
    if (!isHost) return start;
  }
  return Math.min(end, slash + 1);
}

/** Where the URL ends in an object's name: before its byte range, if it has one. */
export function urlEnd(bytes: Uint8Array, start: number, end: number): number {
  let equals = end - 1;
  while (equals > start && bytes[equals] !== EQUALS) equals--;
  const mark = equals + 1 - RANGE_BYTES.length;
  return mark >= start && isAt(RANGE_BYTES, bytes, mark) ? mark : end;
}

/** The log as it would have been read with these tokens dropped. */
export function withoutTokens(trace: RequestTrace, tokens: Tokens): RequestTrace {
  const { nameBytes, nameEnds, objectCount } = trace;
  if (!nameBytes || !nameEnds || !hasTokens(tokens)) return trace;
  const dropper = new TokenDropper(tokens);
  const [names, files] = [new NameList(), new NameList()];
  const [objectOf, fileOf] = [new Int32Array(objectCount), new Int32Array(objectCount)];
  let name = new Uint8Array(256);
  for (let object = 0, from = 0; object < objectCount; object++) {
    const length = nameEnds[object] - from;
    if (length > name.length) name = new Uint8Array(2 * length);
    for (let at = 0; at < length; at++) name[at] = nameBytes[from++];
    let range = urlEnd(name, 0, length);
    let end = dropper.apply(name, 0, range);
    if (trace.files) fileOf[object] = files.numberOf(name, end);
    while (range < length) name[end++] = name[range++];
    objectOf[object] = names.numberOf(name, end);
  }
  return {
    ...trace,
    ...names.finish(),
    objectCount: names.count,
    objects: renumbered(trace.objects, objectOf),
    ...(trace.files && { files: renumbered(trace.objects, fileOf), fileCount: files.count }),
  };
}

/** In memory that threads can share, as a trace's columns are. */
function renumbered(objects: Int32Array, numbers: Int32Array): Int32Array {
  const column = new Int32Array(new SharedArrayBuffer(4 * objects.length));
  for (let row = 0; row < objects.length; row++) column[row] = numbers[objects[row]];
  return column;
}

function find(bytes: Uint8Array, byte: number, at: number, end: number): number {
  while (at < end && bytes[at] !== byte) at++;
  return at;
}

function isAt(word: Uint8Array, bytes: Uint8Array, start: number): boolean {
  for (let at = 0; at < word.length; at++) if (bytes[start + at] !== word[at]) return false;
  return true;
}

function isAmong(words: Uint8Array[], bytes: Uint8Array, start: number, end: number): boolean {
  for (const word of words)
    if (word.length === end - start && isAt(word, bytes, start)) return true;
  return false;
}
