import { ByteStream } from '../bytes/byte-stream.js';
import { pastLimit } from '../limits.js';
import { TraceInput } from '../trace-input.js';
import { isSurelyOther } from './other-lines.js';

/** A line without its wrapper, which ends in a line feed unless the next line continues it. */
type Unwrap = (line: string) => string | undefined;

const ISO = String.raw`\d{4}-\d\d-\d\dT[\d:.]{8,18}(?:Z|[+-]\d\d:?\d\d)`;
const BSD = String.raw`[A-Z][a-z]{2} [ \d]?\d \d\d:\d\d:\d\d(?:\.\d{1,9})?`;
const PRIORITY = String.raw`(?:\d{1,6} )?<\d{1,3}>`;
const TAG = String.raw`[\w./-]{1,64}(?:\[\w{1,20}\])?: ?`;
const COLOUR = String.raw`(?:\x1b\[[\d;]{1,10}m)?`;
/** A carriage return at the end of a chunk may yet be followed by a line feed. */
const LINE_END = /\n|\r(?=[^\r\n])/;
const MESSAGE_KEYS = ['log', 'message', 'MESSAGE', 'textPayload', '_raw', 'line'];

function prefixed(pattern: string): Unwrap {
  const prefix = new RegExp(`^(?:${pattern})`);
  return (line) => {
    const [found, part] = prefix.exec(line) ?? [];
    return found && line.slice(found.length) + (part === 'P' ? '' : '\n');
  };
}

const WRAPPERS: Record<string, Unwrap> = {
  syslog: prefixed(
    String.raw`${PRIORITY}1 (?:\S{1,255} ){5}(?:- ?|(?:\[(?:[^\]\\]|\\.){0,2000}\]){1,9} ?)|` +
      String.raw`(?:${PRIORITY})?(?:${BSD}|${ISO}) (?:\S{1,255} )?${TAG}(?<= )|${PRIORITY}(?!\d+ -)`,
  ),
  CRI: prefixed(`${ISO} std(?:out|err) ([FP])(?: |$)`),
  Compose: prefixed(
    String.raw`${COLOUR}[a-zA-Z][\w.-]{0,100} {1,100}\|${COLOUR} ${COLOUR}(?!.{0,999} \| )`,
  ),
  kubectl: prefixed(String.raw`\[pod/\S{1,400}\] `),
  timestamps: prefixed(String.raw`\d{4}-\d\d-\d\dT[\d:]{8}\.\d{9}Z (?=[{[]|(?:\S{1,64} ){3}\[)`),
  'Docker JSON': (line) => envelope(line, true),
  'JSON message': (line) => envelope(line, false),
};

/** Docker ends each whole line with a line feed. Other collectors keep a line as a message. */
function envelope(line: string, isDocker: boolean): string | undefined {
  if (line[0] !== '{' || !MESSAGE_KEYS.some((key) => line.includes(`"${key}"`))) return undefined;
  let record: Record<string, unknown>;
  try {
    record = JSON.parse(Buffer.from(line, 'latin1').toString()) as typeof record;
  } catch {
    return undefined;
  }
  const key = MESSAGE_KEYS.find((name) => typeof record[name] === 'string');
  if (!key) return undefined;
  const message = Buffer.from(record[key] as string).toString('latin1');
  const inner = message.replace(/[\r\n]+/g, ' ').trimEnd();
  if (isDocker) {
    if (key !== 'log' || !('stream' in record)) return undefined;
    return message.endsWith('\n') || message.length < DOCKER_PART_BYTES ? `${inner}\n` : message;
  }
  // A record that has a size of its own is a row, and its message only a copy.
  const hasSize = /(byte|size|length)[^"]{0,20}":/i.test(JSON.stringify({ ...record, [key]: 0 }));
  return hasSize ? undefined : `${inner}\n`;
}

const DOCKER_PART_BYTES = 16_000;
const JUDGED_LINES = 100;
const MAX_LAYERS = 3;
/** A head with fewer rows than this among its messages is too little to judge a log by. */
const MIN_ROWS = 10;

/** The log inside whatever syslog, Docker or Kubernetes put around each line. */
export async function unwrapped(input: TraceInput): Promise<TraceInput> {
  const layers: string[] = [];
  while (layers.length < MAX_LAYERS) {
    const lines = input.lines.slice(0, JUDGED_LINES).map(({ text }) => text);
    const fits = (unwrap: Unwrap): boolean => 2 * lines.filter(unwrap).length > lines.length;
    const [name, unwrap] = Object.entries(WRAPPERS).find(([, each]) => fits(each)) ?? [];
    if (!name || !unwrap) break;
    input.report.note({ wrapper: [...layers, name].join(', ') });
    layers.push(name);
    input = await reopen(input, unwrap);
  }
  const { lines, report } = input;
  if (lines.length < 10 * MIN_ROWS) return input;
  let rows = 0;
  if (lines.some(({ text }) => !isSurelyOther(text) && ++rows >= MIN_ROWS)) return input;
  let seen = 0;
  return reopen(input, (line) => {
    if (seen++ === 0 || !isSurelyOther(line)) return undefined;
    report.count(seen, report.skip('other'));
    return '\n';
  });
}

function reopen(input: TraceInput, unwrap: Unwrap): Promise<TraceInput> {
  const { options, limits, report, earlier } = input;
  const context = { options: { ...options, encoding: undefined }, limits, report, earlier };
  return TraceInput.open(new ByteStream(unwrapLines(input, unwrap)), context);
}

/** Every line keeps its number: one that was in parts is followed by as many empty ones. */
async function* unwrapLines(input: TraceInput, unwrap: Unwrap): AsyncGenerator<Uint8Array> {
  let rest = '';
  let owed = '';
  const convert = (line: string): string => {
    const inner = unwrap(line.endsWith('\r') ? line.slice(0, -1) : line) ?? `${line}\n`;
    const whole = inner.endsWith('\n') ? inner + owed : undefined;
    owed = whole === undefined ? `${owed}\n` : '';
    return whole ?? inner;
  };
  for await (const chunk of input.textChunks()) {
    const text = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1');
    const lines = /[\r\n]/.test(text) ? (rest + text).split(LINE_END) : [rest + text];
    rest = lines.pop() ?? '';
    if (rest.length > input.limits.lineBytes) throw pastLimit(input.limits, 'lineBytes', 'a line');
    yield Buffer.from(lines.map(convert).join(''), 'latin1');
  }
  if (rest !== '') yield Buffer.from(convert(rest).replace(/\n+$/, ''), 'latin1');
}
