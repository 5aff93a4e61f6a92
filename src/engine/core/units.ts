import { commaFault, scaled, splitNumber, ungrouped } from './typed-number.js';
import { meaningsOf, properUnit, type BaseUnit } from './typed-unit.js';

export type { BaseUnit };

export const BITS_PER_BYTE = 8;
export const SECONDS_PER_HOUR = 3600;

const PREFIXES: Record<string, number> = {
  '': 1,
  k: 1e3,
  K: 1e3,
  M: 1e6,
  G: 1e9,
  T: 1e12,
  P: 1e15,
  Ki: 2 ** 10,
  Mi: 2 ** 20,
  Gi: 2 ** 30,
  Ti: 2 ** 40,
  Pi: 2 ** 50,
};

function withPrefixes(units: Record<string, number>): [string, number][] {
  return Object.entries(units).flatMap(([unit, factor]) =>
    Object.entries(PREFIXES).map(([prefix, scale]): [string, number] => [
      prefix + unit,
      factor * scale,
    ]),
  );
}

export const DIMENSIONS: Record<
  BaseUnit,
  { noun: string; sample: string; units: Map<string, number> }
> = {
  bytes: { noun: 'a size', sample: '4.5GB', units: new Map(withPrefixes({ B: 1, bit: 1 / 8 })) },
  seconds: {
    noun: 'a time',
    sample: '18ms',
    units: new Map(
      Object.entries({ ns: 1e-9, us: 1e-6, µs: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 }),
    ),
  },
  'bit/s': {
    noun: 'a rate',
    sample: '150Mbit/s',
    units: new Map(withPrefixes({ 'bit/s': 1, 'b/s': 1, bps: 1, 'B/s': 8 })),
  },
};

/** Reads "4.5GB" and the like. Undefined unless the text is a quantity of this dimension. */
export function parseQuantity(text: string, base: BaseUnit): number | undefined {
  const [value, unit] = splitNumber(text) ?? [];
  if (value === undefined || unit === undefined) return undefined;
  const factor = unit === '' ? 1 : DIMENSIONS[base].units.get(unit);
  return factor === undefined ? undefined : scaled(value, factor);
}

/** As `parseQuantity`, and also as people type it where that has one meaning: "10 gb", "2 hours". */
export function readQuantity(text: string, base: BaseUnit): number | undefined {
  const [value, unit] = splitNumber(ungrouped(text)) ?? [];
  if (value === undefined || unit === undefined) return undefined;
  return parseQuantity(text, base) ?? parseQuantity(value + properUnit(unit, base), base);
}

/** Why a text is not a quantity of this dimension. */
export function quantityFault(text: string, base: BaseUnit): string {
  const quoted = JSON.stringify(text);
  const other = (Object.keys(DIMENSIONS) as BaseUnit[]).find(
    (dimension) => parseQuantity(text, dimension) !== undefined,
  );
  if (other) return `${quoted} is ${DIMENSIONS[other].noun}`;
  const [value, unit = ''] = splitNumber(text) ?? [];
  const meanings = meaningsOf(unit, base).map((meaning) => `${value}${meaning}`);
  if (meanings.length > 0) return `${quoted} could be ${meanings.join(' or ')}; write one of them`;
  return commaFault(text) ?? `${quoted} has no unit that we know`;
}

export function isBaseUnit(unit: string): unit is BaseUnit {
  return Object.hasOwn(DIMENSIONS, unit);
}
