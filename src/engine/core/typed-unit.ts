/** Inside the engine a size is in bytes, a time in seconds and a rate in bits a second. */
export type BaseUnit = 'bytes' | 'seconds' | 'bit/s';

/** Other spellings of each unit of time. A capital M is left out: to nginx it is a month. */
const TIMES: [proper: string, typed: RegExp][] = [
  ['ms', /^(msec|millisecond)s?$/i],
  ['s', /^(s|secs?|seconds?)$/i],
  ['min', /^m$/],
  ['min', /^(min|minute)s?$/i],
  ['h', /^(h|hrs?|hours?)$/i],
  ['d', /^(d|days?)$/i],
];

function splitPrefix(unit: string): [prefix: string, rest: string] {
  const [, letter = '', binary = '', rest] = /^(?:([kmgtp])(i)?)?(.*)$/i.exec(unit) as string[];
  return [letter.toUpperCase() + binary.toLowerCase(), rest];
}

/** The proper spelling of a typed unit that has one meaning. Any other comes back as it is. */
export function properUnit(unit: string, base: BaseUnit): string {
  if (base === 'seconds') return TIMES.find(([, typed]) => typed.test(unit))?.[0] ?? unit;
  const [prefix, rest] = splitPrefix(unit);
  if (base === 'bytes') {
    // One who types "Gb" tells capitals from small letters, and may mean bits.
    const meansBytes =
      /^(B|[Bb]ytes?)$/.test(rest) || (rest === 'b' && unit === unit.toLowerCase());
    return meansBytes ? `${prefix}B` : unit;
  }
  if (/^(Bps|B\/s(ec)?)$/.test(rest)) return `${prefix}B/s`;
  return /^(|bps|bits?\/s(ec)?)$/.test(rest) && unit !== '' ? `${prefix}bit/s` : unit;
}

/** The units that a typed one could stand for, where it has more than one meaning. */
export function meaningsOf(unit: string, base: BaseUnit): string[] {
  const [prefix, rest] = splitPrefix(unit);
  if (base === 'bytes' && rest === 'b') return [`${prefix}B`, `${prefix}bit`];
  if (base === 'bytes' && rest === '' && prefix.length === 1) return [`${prefix}B`, `${prefix}iB`];
  if (base === 'bit/s' && /^b(\/|p)s$/i.test(rest)) return [`${prefix}B/s`, `${prefix}bit/s`];
  return [];
}
