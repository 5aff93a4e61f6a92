import { type BaseUnit, parseQuantity } from '../../engine/core/units.js';
import type { Role } from '../options.js';

export const DIMENSIONS: Partial<Record<Role, BaseUnit>> = {
  time: 'seconds',
  duration: 'seconds',
  responseTime: 'seconds',
  maxAge: 'seconds',
  latency: 'seconds',
  size: 'bytes',
  objectSize: 'bytes',
  bitRate: 'bit/s',
  rate: 'bit/s',
};

/** Units as headers spell them, once case and punctuation are gone. */
const SPELLINGS: Record<BaseUnit, [spellings: string, scale: number][]> = {
  seconds: [
    ['s sec secs seconds', 1],
    ['ms msec millis milliseconds', 1e-3],
    ['us usec micros microseconds', 1e-6],
    ['ns nanos nanoseconds', 1e-9],
    ['min mins minutes', 60],
    ['h hours', 3600],
  ],
  bytes: [
    ['b byte bytes', 1],
    ['bit bits', 1 / 8],
    ['kbit kbits', 1e3 / 8],
    ['mbit mbits', 1e6 / 8],
    ['kb kbyte kbytes kilobytes', 1e3],
    ['mb mbyte mbytes megabytes', 1e6],
    ['gb gigabytes', 1e9],
    ['kib', 2 ** 10],
    ['mib', 2 ** 20],
  ],
  'bit/s': [
    ['bps bit bits bitspersecond', 1],
    ['kbps kbit kbits', 1e3],
    ['mbps mbit mbits', 1e6],
    ['gbps gbit gbits', 1e9],
    ['bytespersecond bytess', 8],
  ],
};

/** The base units in one `unit`, such as "Mbit/s" or "bytes"; undefined if it is no such unit. */
export function scaleOf(unit: string, base: BaseUnit): number | undefined {
  const exact = /^[a-zµ]/i.test(unit)
    ? parseQuantity(`1${unit.replace(/Bps$/, 'B/s')}`, base)
    : undefined;
  const spelling = simplify(unit);
  return exact ?? SPELLINGS[base].find(([all]) => all.split(' ').includes(spelling))?.[1];
}

const MAX_REMEMBERED = 20_000;

/** A night's files mostly have one header, which need not be taken apart for each of them. */
function remembered<Args extends string[], Answer>(
  work: (...args: Args) => Answer,
): (...args: Args) => Answer {
  const answers = new Map<string, Answer>();
  return (...args) => {
    const key = args.join('\n');
    const answer = answers.get(key) ?? work(...args);
    if (answers.size === MAX_REMEMBERED) answers.clear();
    if (key.length < 200) answers.set(key, answer);
    return answer;
  };
}

export function simplify(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** Parts "Size (kB)", "time_ms" or "rateKbps" into its stem and its unit. "bytes" is both. */
export const stemAndScale = remembered(splitUnit);

function splitUnit(name: string, role: Role): [stem: string, scale?: number] {
  const base = DIMENSIONS[role];
  // nginx's $msec is in seconds, with the milliseconds as their fraction.
  if (!base || /(^|\.)\$?msec$/.test(name)) return [simplify(name)];
  const bare = name.slice(0, 100).replace(/( (GMT|UTC))?[)\]]\s*$/, '');
  for (const { index } of bare.matchAll(/^|(?<=[\s_.([-])|(?<=[a-z]{2})(?=[A-Z])/g)) {
    const scale = scaleOf(bare.slice(index), base);
    if (scale) return [simplify(bare.slice(0, index).replace(/[\s_]in[\s_]$/i, '')), scale];
  }
  return [simplify(name)];
}

/** A name, and then what is left of it after each dot: in JSON, "request.method" is a method. */
export const endingsOf = remembered((name: string): string[] => {
  const parts = name.slice(0, 200).split('.');
  return parts.map((_, first) => simplify(parts.slice(first).join('')));
});
