import { z } from 'zod';
import { refuse } from '../schema/validation.js';

/** Inside the engine a size is in bytes, a time in seconds and a rate in bits a second. */
export type BaseUnit = 'bytes' | 'seconds' | 'bit/s';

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

const DIMENSIONS: Record<BaseUnit, { noun: string; sample: string; units: Map<string, number> }> = {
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

const NUMBER_AND_UNIT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(\S*)$/i;

/** Reads "4.5GB" and the like. Undefined unless the text is a quantity of this dimension. */
export function parseQuantity(text: string, base: BaseUnit): number | undefined {
  const [, digits, unit] = NUMBER_AND_UNIT.exec(text.trim()) ?? [];
  const factor = unit === '' ? 1 : DIMENSIONS[base].units.get(unit);
  if (factor === undefined) return undefined;
  const value = Number(digits) * factor;
  // Rounding drops binary noise, which would make 1.65GB fall short of 1,650,000,000 bytes.
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

export function isBaseUnit(unit: string): unit is BaseUnit {
  return Object.hasOwn(DIMENSIONS, unit);
}

function baseUnitOf(text: string): BaseUnit | undefined {
  const bases = Object.keys(DIMENSIONS) as BaseUnit[];
  return bases.find((base) => parseQuantity(text, base) !== undefined);
}

export type QuantitySchema = z.ZodType<number, number | string>;

interface QuantityOptions {
  /** Quantities are above zero unless this is set. */
  readonly allowZero?: boolean;
}

/** Large enough for any real system, and small enough that products of quantities stay finite. */
const MAX_QUANTITY = 1e21;

function quantity(base: BaseUnit, { allowZero = false }: QuantityOptions): QuantitySchema {
  const { noun, sample } = DIMENSIONS[base];
  const expected = `expected ${noun}: a number of ${base}, or text such as "${sample}"`;
  return z
    .union([z.number(), z.string().max(64)], { error: expected })
    .transform((written, context) => {
      const value = typeof written === 'number' ? written : parseQuantity(written, base);
      if (value === undefined) {
        const other = baseUnitOf(String(written));
        const what = other ? `is ${DIMENSIONS[other].noun}` : 'has no unit that we know';
        refuse(context, '', `${expected}; ${JSON.stringify(written)} ${what}`);
      } else if (value < 0 || (value === 0 && !allowZero)) {
        refuse(context, '', `must be ${allowZero ? 'zero or more' : 'above zero'}, not ${written}`);
      } else if (value > MAX_QUANTITY) {
        refuse(context, '', `must be at most ${MAX_QUANTITY} ${base}`);
      }
      return value ?? z.NEVER;
    })
    .meta({ unit: base });
}

export const bytes = (options: QuantityOptions = {}): QuantitySchema => quantity('bytes', options);

export const seconds = (options: QuantityOptions = {}): QuantitySchema =>
  quantity('seconds', options);

export const bitRate = (options: QuantityOptions = {}): QuantitySchema =>
  quantity('bit/s', options);

/** A ratio or a probability, from 0 to 1. */
export const fraction = (): z.ZodNumber => z.number().min(0).max(1);
