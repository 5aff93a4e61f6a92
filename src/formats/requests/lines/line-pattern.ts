import { BACKSLASH, COMMA, QUOTE, SPACE, Span } from '../../bytes/span.js';
import type { Cells } from '../../text/cells.js';
import { closingQuote } from '../../text/json-cells.js';

/** One value of a line, and the text that follows it. */
export interface Field {
  readonly name: string;
  readonly after: string;
  /** How many blanks its value has, as a time has before its zone. */
  readonly blanks?: number;
}

/** The layout of a line: some text, and then its fields. */
export interface Template {
  readonly lead: string;
  readonly fields: readonly Field[];
}

/** Values that are one word, so that what follows must follow at once. */
export const NUMBER_NAME = /^status$|bytes|(length|size)$/;
/** Values such as "502, 200" or "a : b", with one part for each server that was tried. */
const LIST_NAME = /^upstream_(?!cache)|forwarded/;
/** Values that may have any number of blanks. */
const FREE_NAME = /user_agent|cookie|cache_control|content_type/;
const NEXT_GROUP = Span.of(' : ');
const NOT_FOUND = -1;

class Step {
  readonly after: Span;
  readonly stop: number;
  readonly blanks: number;
  readonly isNumber: boolean;
  readonly isList: boolean;
  readonly isFree: boolean;
  /** Whether the value simply ends at `stop`, and the text after it fits in one word. */
  readonly isPlain: boolean;
  readonly word: number;
  readonly mask: number;

  constructor({ name, after, blanks = 0 }: Field) {
    this.after = Span.of(after);
    this.stop = after === '' ? SPACE : this.after.bytes[0];
    const endsAtBlank = this.stop === SPACE;
    this.blanks = endsAtBlank ? blanks : 0;
    this.isList = endsAtBlank && LIST_NAME.test(name);
    this.isNumber = !this.isList && NUMBER_NAME.test(name);
    this.isFree = after.trim() === '' && endsAtBlank && FREE_NAME.test(name);
    const { length, view } = this.after;
    this.isPlain = length > 0 && length <= 4 && !this.isFree && !this.isList && this.blanks === 0;
    this.word = view.getInt32(0, true);
    this.mask = (-1 >>> (32 - 8 * length)) | 0;
  }
}

/**
 * Cuts lines into the fields of a template. Each value ends where the text after it first stands,
 * and no choice is ever taken back, so the time is linear in the line.
 */
export class LinePattern {
  private readonly lead: Span;
  private readonly steps: Step[];

  constructor({ lead, fields }: Template) {
    this.lead = Span.of(lead.replace(/^ +/, ''));
    this.steps = fields.map((field) => new Step(field));
  }

  /**
   * Finds up to `wanted` fields, and returns how many were followed by the right text. The first
   * that was not still gets its cell, since a line may end early.
   */
  match(line: Span, cells: Cells, wanted = this.steps.length): number {
    cells.reset(line);
    if (!line.hasAt(line.start, this.lead)) return 0;
    const { bytes, view } = line;
    let at = line.start + this.lead.length;
    for (let index = 0; index < wanted; index++) {
      const step = this.steps[index];
      if (step.isPlain) {
        const stop = line.find(step.stop, at);
        const next = stop + step.after.end;
        const fits = next <= line.end && (view.getInt32(stop, true) & step.mask) === step.word;
        if (fits && bytes[stop - 1] !== BACKSLASH) {
          cells.add(at, stop);
          at = next;
          continue;
        }
      }
      if (step.isFree) return this.matchFromEnd(line, cells, index, at);
      const first = firstStop(step, line, at);
      const end = line.hasAt(first, step.after) ? first : laterStop(step, line, first);
      cells.add(at, end === NOT_FOUND ? first : end);
      if (end === NOT_FOUND) return index;
      at = end + step.after.length;
    }
    return wanted;
  }

  /** A free value takes all that the fields after it leave over. */
  private matchFromEnd(line: Span, cells: Cells, free: number, start: number): number {
    const { steps } = this;
    while (cells.count < steps.length) cells.add(0, 0);
    let end = line.end - steps[steps.length - 1].after.length;
    for (let index = steps.length - 1; index > free; index--) {
      const { after } = steps[index - 1];
      let at = end;
      for (let blanks = steps[index].blanks; blanks >= 0; blanks--) {
        at -= after.length;
        while (at >= start && !line.hasAt(at, after)) at--;
      }
      if (at < start) return (cells.count = free);
      cells.set(index, at + after.length, end);
      end = at;
    }
    cells.set(free, start, Math.max(start, end));
    return steps.length;
  }
}

function firstStop({ stop, after, blanks, isList }: Step, line: Span, start: number): number {
  if (after.length === 0 && blanks === 0 && !isList) return line.findAtMost(SPACE, start);
  if (stop === QUOTE) return closingQuote(line, start - 1);
  let end = line.find(stop, start);
  // A value that is missing is a dash, with no blanks.
  for (let left = blanks; left > 0 && end > start + 1; left--) end = line.find(stop, end + 1);
  while (isList && end < line.end && end > start) {
    if (line.hasAt(end, NEXT_GROUP)) end = line.find(stop, end + NEXT_GROUP.length);
    else if (line.bytes[end - 1] === COMMA) end = line.find(stop, end + 1);
    else break;
  }
  return end;
}

function laterStop({ stop, after, isNumber }: Step, line: Span, at: number): number {
  if (isNumber) return NOT_FOUND;
  while (at < line.end) {
    at = stop === QUOTE ? closingQuote(line, at) : line.find(stop, at + 1);
    if (line.hasAt(at, after)) return at;
  }
  return NOT_FOUND;
}
