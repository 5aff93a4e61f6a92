import { randomUUID } from 'node:crypto';
import { LimitError } from '../engine/core/input-error.js';

const MAX_MB = 128;

/** Stands for a text in the output. No user can know it, so none can write it. */
const PLACEHOLDER = randomUUID();

/** While `stringify` runs, the texts that it has met. */
let met: string[] | undefined;

/** A JSON value that passes through the main thread unparsed, since parsing it may take seconds. */
export class JsonText {
  constructor(readonly text: string) {}

  toJSON(): unknown {
    if (!met) return JSON.parse(this.text);
    met.push(this.text);
    return PLACEHOLDER;
  }
}

/** `JSON.stringify`, which takes each `JsonText` as it is. */
export function stringify(value: unknown): string {
  const texts: string[] = [];
  let frame: string;
  try {
    met = texts;
    frame = JSON.stringify(value);
  } finally {
    met = undefined;
  }
  if (texts.length === 0) return frame;
  if (texts.reduce((sum, { length }) => sum + length, 0) > MAX_MB * 1e6) {
    throw LimitError.at('', `the documents in one request or answer pass ${MAX_MB} MB`);
  }
  return frame.split(`"${PLACEHOLDER}"`).reduce((whole, part, i) => whole + texts[i - 1] + part);
}
