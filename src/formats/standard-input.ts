import { InputError } from '../engine/core/input-error.js';

/** The path that stands for it. */
export const STANDARD_INPUT = '-';

let isTaken = false;

export function takeStandardInput(): AsyncIterable<Uint8Array> {
  if (isTaken) throw InputError.at('', 'standard input can be read only once; save it as a file');
  if (process.stdin.isTTY) throw InputError.at('', 'nothing is piped to standard input');
  isTaken = true;
  return process.stdin;
}
