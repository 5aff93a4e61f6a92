import { formatValue } from '../engine/core/format.js';
import { InputError, LimitError } from '../engine/core/input-error.js';
import type { Json, JsonObject } from '../engine/core/json.js';

const LISTED_BAD_LINES = 20;
/** With this many bad lines, and more bad than good, there is no sense in reading on. */
const ENOUGH_BAD_LINES = 10_000;
const MAX_TEXT_LENGTH = 400;
const MAX_NAME_LENGTH = 80;

/** Why a line that is not bad still does not count. */
const SKIP_REASONS = {
  method: 'with a method other than GET',
  status: 'with a status other than 200 or 206',
  size: 'with a size of zero or none',
  internal: 'between the CDN’s own servers',
  other: 'that are no requests',
};
type SkipReason = keyof typeof SKIP_REASONS;
const REASONS = Object.keys(SKIP_REASONS) as SkipReason[];

interface BadLine {
  readonly file?: string;
  readonly line: number;
  readonly message: string;
}

export interface ReportPart {
  readonly soundRows: number;
  readonly badRows: number;
  readonly skippedBy: Record<SkipReason, number>;
  readonly badLines: readonly BadLine[];
  readonly warnings: readonly string[];
  readonly understood: JsonObject;
}

/** What a reader understood and what it left out. It never holds the text of a row. */
export class Report {
  /** Rows that were understood, whether or not they were then skipped. */
  soundRows = 0;
  /** Among several files, the name of the one that is being read. */
  file?: string;
  private badRows = 0;
  readonly skippedBy = { method: 0, status: 0, size: 0, internal: 0, other: 0 };
  private readonly badLines: BadLine[] = [];
  private readonly warnings = new Set<string>();
  private readonly understood: Record<string, Json> = {};

  note(facts: JsonObject): void {
    for (const [name, fact] of Object.entries(facts)) {
      if (fact !== undefined) this.understood[name] = fact;
    }
  }

  warn(warning: string): void {
    this.warnings.add(warning);
  }

  skip(reason: SkipReason): undefined {
    this.skippedBy[reason]++;
  }

  /** Counts a row: a sound one, or a bad one where there is a `fault`. */
  count(line: number, fault: string | undefined): void {
    if (fault === undefined) {
      this.soundRows++;
      return;
    }
    if (++this.badRows <= LISTED_BAD_LINES)
      this.badLines.push({ file: this.file, line, message: fault });
    if (this.badRows >= ENOUGH_BAD_LINES) this.refuseIfMostlyBad();
  }

  /** What was counted so far, which starts again from nothing. */
  take(): ReportPart {
    const { soundRows, badRows, understood } = this;
    const [skippedBy, warnings] = [{ ...this.skippedBy }, [...this.warnings]];
    this.soundRows = this.badRows = 0;
    for (const reason of REASONS) this.skippedBy[reason] = 0;
    return {
      soundRows,
      badRows,
      skippedBy,
      badLines: this.badLines.splice(0),
      warnings,
      understood,
    };
  }

  /** The part's lines are numbered `shift` too low. */
  append(part: ReportPart, shift: number): void {
    this.soundRows += part.soundRows;
    this.badRows += part.badRows;
    for (const reason of REASONS) this.skippedBy[reason] += part.skippedBy[reason];
    const listed = part.badLines.slice(0, LISTED_BAD_LINES - this.badLines.length);
    this.badLines.push(...listed.map((bad) => ({ ...bad, line: bad.line + shift })));
    for (const warning of part.warnings) this.warn(warning);
    this.note(part.understood);
  }

  /** Refuses a file that is mostly bad, or in which none of its `things` was kept. */
  checkKept(kept: number, things: string): void {
    this.refuseIfMostlyBad();
    if (kept > 0) return;
    const causes = REASONS.filter((reason) => this.skippedBy[reason] > 0).map(
      (reason) => `${this.skippedBy[reason]} ${SKIP_REASONS[reason]}`,
    );
    const skipped = causes.length > 0 ? `; rows skipped: ${causes.join(', ')}` : '';
    throw InputError.at('', `the file has no ${things}${skipped}`);
  }

  /** The whole summary, fit for Postgres jsonb. */
  summarise(profile: JsonObject): JsonObject {
    const reasons = Object.entries({ ...this.skippedBy, malformed: this.badRows });
    const summary = {
      ...profile,
      skipped: reasons.reduce((total, [, rows]) => total + rows, 0),
      skippedBy: Object.fromEntries(reasons.filter(([, rows]) => rows > 0)),
      badLines: this.badLines,
      understood: this.understood,
      warnings: [...this.warnings],
    };
    const json = JSON.stringify(summary, (_, value: unknown) =>
      typeof value === 'string' ? printable(value) : value,
    );
    return JSON.parse(json) as JsonObject;
  }

  private refuseIfMostlyBad(): void {
    const { badRows } = this;
    const soundRows = Math.max(0, this.soundRows - this.skippedBy.other);
    if (badRows <= soundRows) return;
    const share = `${formatValue(badRows)} of ${formatValue(badRows + soundRows)}`;
    throw new InputError([
      ...this.badLines.slice(0, 3).map(({ file, line, message }) => ({
        path: `line ${line}`,
        message: printable(message) + placeOf(file),
      })),
      { path: '', message: `${share} rows cannot be read; check the format and the columns` },
    ]);
  }
}

/** Text from a file, bounded, and free of control characters and halves of surrogate pairs. */
export function printable(text: string): string {
  const short = text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;
  return short.replace(/[\p{Cc}\p{Cs}]/gu, '\ufffd');
}

export function cutShort(place: string, how: string): InputError {
  return InputError.at(place, `the file is truncated: ${how}`);
}

/** A file's name for a message. Its end tells most. */
export function shortName(name: string): string {
  return printable(name.length > MAX_NAME_LENGTH ? `…${name.slice(-MAX_NAME_LENGTH)}` : name);
}

function placeOf(file: string | undefined): string {
  return file ? ` (in ${file})` : '';
}

const placed = new WeakSet<InputError>();

/** A refusal with the name of the file in which it arose: the innermost, where they are nested. */
export function inFile(error: unknown, name: string | undefined): unknown {
  if (!name || !(error instanceof InputError) || placed.has(error)) return error;
  const { issues } = error;
  const { path, message } = issues[issues.length - 1];
  const named = issues.with(-1, { path, message: message + placeOf(shortName(name)) });
  const refusal = error instanceof LimitError ? new LimitError(named) : new InputError(named);
  placed.add(refusal);
  return refusal;
}
