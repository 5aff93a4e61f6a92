import { InputError } from '../engine/core/input-error.js';
import type { TraceKind } from '../engine/core/trace.js';
import type { Format, OptionName } from './format.js';
import type { ReaderOptions } from './options.js';
import { FORMATS } from './registry.js';
import type { TraceInput } from './trace-input.js';

const COLUMN_HINTS: Record<TraceKind, string> = {
  requests: 'time=1,object=2,size=3',
  frames: 'size=2',
  bandwidth: 'time=1,rate=2',
};

/** Node looks for a module anew at each import, which adds up over many files. */
const loaded = new Map<() => Promise<Format>, Format>();

/** The format that the user named, or else the first that the file shows. */
export async function chooseFormat(
  input: TraceInput,
  kind: TraceKind,
): Promise<[name: string, format: Format] | undefined> {
  const { format: named, logFormat } = input.options;
  const wanted = named ?? (logFormat && kind === 'requests' ? 'access-log' : undefined);
  for (const [name, load] of Object.entries(FORMATS[kind])) {
    if (wanted !== undefined && !isSameName(name, wanted)) continue;
    const format = loaded.get(load) ?? (await load());
    loaded.set(load, format);
    if (wanted === undefined && !format.detect(input)) continue;
    checkOptions(input.options, name, format);
    return [name, format];
  }
  if (wanted === undefined) return undefined;
  throw InputError.at('format', `for ${kind}, expected one of ${namesOf(kind)}`);
}

/** The refusal of a file for which no format was found. */
export function unknownFormat(input: TraceInput, kind: TraceKind): InputError {
  if (input.isBinary) return InputError.at('', `the file is not text, nor a known ${kind} format`);
  const first = input.lines.find(({ text }) => !text.startsWith('#'));
  if (!first) return InputError.at('', `the file has no ${kind} data, only blank or comment lines`);
  return InputError.at(
    `line ${first.number}`,
    `is in no ${kind} format that we know. Check the kind, give columns (such as ` +
      `${COLUMN_HINTS[kind]})${kind === 'requests' ? ' or logFormat' : ''}, or give format: one of ${namesOf(kind)}`,
  );
}

function namesOf(kind: TraceKind): string {
  return Object.keys(FORMATS[kind]).join(', ');
}

/** So that oracleGeneral, as its authors write it, is oracle-general. */
function isSameName(name: string, written: string): boolean {
  return name.replaceAll('-', '') === written.replace(/[-_]/g, '').toLowerCase();
}

function checkOptions(options: ReaderOptions, name: string, format: Format): void {
  for (const [option, value] of Object.entries(options)) {
    if (option === 'format' || option === 'bare' || value === undefined || value === false)
      continue;
    if (format.options.includes(option as OptionName)) continue;
    const taken = format.options.join(', ');
    throw InputError.at(option, `does not apply to the ${name} format, which takes ${taken}`);
  }
}
