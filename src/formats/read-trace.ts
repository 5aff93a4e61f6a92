import { InputError } from '../engine/core/input-error.js';
import type { JsonObject } from '../engine/core/json.js';
import type { Trace, TraceKind } from '../engine/core/trace.js';
import { ByteStream, capped } from './bytes/byte-stream.js';
import { unpack } from './bytes/unpack.js';
import type { Format, OptionName } from './format.js';
import type { ReadLimits } from './limits.js';
import type { ReaderOptions } from './options.js';
import { FORMATS } from './registry.js';
import { Report } from './report.js';
import { TraceInput } from './trace-input.js';

export interface ParsedTrace {
  readonly format: string;
  readonly trace: Trace;
  /** The counts, the profile and what was understood. Worked out when first read. */
  readonly summary: JsonObject;
}

const COLUMN_HINTS: Record<TraceKind, string> = {
  requests: 'time=1,object=2,size=3',
  frames: 'size=2',
  bandwidth: 'time=1,rate=2',
};

/**
 * Reads a trace from a stream of bytes. No chunk is kept once the next has been asked for, so the
 * source may use one buffer throughout. `path` is for a source that is a whole file on this machine.
 */
export async function readTrace(
  source: AsyncIterable<Uint8Array>,
  kind: TraceKind,
  options: ReaderOptions,
  limits: ReadLimits,
  path?: string,
): Promise<ParsedTrace> {
  const upload = new ByteStream(source);
  try {
    const arriving = new ByteStream(capped(upload, limits, 'uploadBytes'));
    const { content, compression } = await unpack(arriving, limits);
    const context = { options, limits, report: new Report() };
    const input = await TraceInput.open(content, context, compression ? undefined : path);
    input.report.note({ compression });
    const [name, format] = await chooseFormat(input, kind);
    checkOptions(options, name, format);
    const read = await format.read(input);
    const { trace, profile } = 'finish' in read ? read.finish() : read;
    const { report } = input;
    let summary: JsonObject | undefined;
    return {
      format: name,
      trace,
      get summary() {
        return (summary ??= report.summarise(profile()));
      },
    };
  } finally {
    await upload.close();
  }
}

async function chooseFormat(input: TraceInput, kind: TraceKind): Promise<[string, Format]> {
  const formats = Object.entries(FORMATS[kind]);
  const names = formats.map(([name]) => name).join(', ');
  const wanted = input.options.format;
  for (const [name, load] of formats) {
    if (wanted !== undefined && !isSameName(name, wanted)) continue;
    const format = await load();
    if (wanted !== undefined || format.detect(input)) return [name, format];
  }
  if (wanted !== undefined) throw InputError.at('format', `for ${kind}, expected one of ${names}`);
  if (input.isBinary) throw InputError.at('', `the file is not text, nor a known ${kind} format`);
  const first = input.lines.find(({ text }) => !text.startsWith('#'));
  if (!first) throw InputError.at('', `the file has no ${kind} data, only blank or comment lines`);
  throw InputError.at(
    `line ${first.number}`,
    `is in no ${kind} format that we know. Check the kind, give columns (such as ` +
      `${COLUMN_HINTS[kind]}), or give format: one of ${names}`,
  );
}

/** So that oracleGeneral, as its authors write it, is oracle-general. */
function isSameName(name: string, written: string): boolean {
  return name.replaceAll('-', '') === written.replace(/[-_]/g, '').toLowerCase();
}

function checkOptions(options: ReaderOptions, name: string, format: Format): void {
  for (const [option, value] of Object.entries(options)) {
    if (option === 'format' || value === undefined || value === false) continue;
    if (format.options.includes(option as OptionName)) continue;
    const taken = format.options.join(', ');
    throw InputError.at(option, `does not apply to the ${name} format, which takes ${taken}`);
  }
}
