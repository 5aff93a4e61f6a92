/** Numbers as people type them: `20k`, `85%`, `1_000`. */

const MULTIPLIERS: Record<string, number> = { '': 1, k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

const NUMBER_AND_SUFFIX = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(\S*)$/i;

/** A single comma may be a decimal one, so only two or more are taken to group digits. */
const GROUPED = /^[+-]?\d{1,3}(?:(?:,\d{3}){2,}|(?:_\d{3})+)(?![\d,_])/;

/** Splits "4.5 GB" into 4.5 and "GB". */
export function splitNumber(text: string): [value: number, suffix: string] | undefined {
  const match = NUMBER_AND_SUFFIX.exec(text.trim());
  return match ? [Number(match[1]), match[2]] : undefined;
}

export function ungrouped(text: string): string {
  return text.trim().replace(GROUPED, (digits) => digits.replace(/[,_]/g, ''));
}

/** Rounding drops binary noise, which would make 1.65GB fall short of 1,650,000,000 bytes. */
export function scaled(value: number, factor: number): number {
  const product = value * factor;
  return Number.isInteger(product) ? product : Number(product.toPrecision(15));
}

/** A number with no unit. Only a ratio may be a percentage. */
export function readNumber(text: string, { ratio = false } = {}): number | undefined {
  const [value, suffix] = splitNumber(ungrouped(text)) ?? [];
  if (value === undefined || suffix === undefined) return undefined;
  if (suffix === '%') return ratio ? scaled(value, 0.01) : undefined;
  return Object.hasOwn(MULTIPLIERS, suffix) ? scaled(value, MULTIPLIERS[suffix]) : undefined;
}

/** What to say of a number that could not be read, if a comma is the cause. */
export function commaFault(text: string): string | undefined {
  if (!/^\s*[+-]?\d+,\d/.test(text) || text.length > 64) return undefined;
  const [decimal, whole] = [text.replace(',', '.'), text.replace(',', '')];
  const meant = /,\d{3}(?!\d)/.test(text) ? `${whole} or ${decimal}` : decimal;
  return `${JSON.stringify(text)} has a comma; write ${meant}`;
}
