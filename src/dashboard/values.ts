import type { Fields, Summary } from './client/types.js';

const PREFIXED: Record<string, string> = { bytes: 'B', 'bit/s': 'bit/s' };
const TIMES: [seconds: number, symbol: string][] = [
  [86_400, 'd'],
  [3600, 'h'],
  [60, 'min'],
];

const digits = new Intl.NumberFormat('en', { maximumSignificantDigits: 4 });
const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const DAY = { month: 'short', day: 'numeric' } as const;
const CLOCK = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Nested objects as dotted keys. Lists and empty objects stay whole. */
export function flatten(fields: Fields, prefix = ''): [key: string, value: unknown][] {
  return Object.entries(fields).flatMap(([key, value]): [string, unknown][] =>
    isFields(value) && Object.keys(value).length > 0
      ? flatten(value, `${prefix}${key}.`)
      : [[prefix + key, value]],
  );
}

/** A number in one of the API's units, as a person would write it. */
export function showNumber(value: number, unit = ''): string {
  const size = Math.abs(value);
  if (unit === 'ratio') return `${(100 * value).toFixed(2)}%`;
  if (unit in PREFIXED) {
    const step = [1e3, 1e6, 1e9, 1e12, 1e15].filter((least) => size >= least).length;
    return `${showNumber(value / 1000 ** step)} ${' kMGTP'[step].trim()}${PREFIXED[unit]}`;
  }
  if (unit === 'seconds') {
    const small: [number, string] = size > 0 && size < 1 ? [1e-3, 'ms'] : [1, 's'];
    const [length, symbol] = TIMES.find(([seconds]) => size >= 2 * seconds) ?? small;
    return `${showNumber(value / length)} ${symbol}`;
  }
  if (size > 0 && size < 1e-3) return value.toExponential(2);
  return (size < 1000 ? digits : whole).format(value);
}

/** The same on an axis, where values are round. */
export function showTick(value: number, unit: string): string {
  if (unit === 'date') {
    const date = new Date(value);
    const isMidnight = value === new Date(value).setHours(0, 0, 0, 0);
    const second = date.getSeconds() > 0 ? '2-digit' : undefined;
    return date.toLocaleString(undefined, isMidnight ? DAY : { ...CLOCK, second });
  }
  return unit === 'ratio' ? `${digits.format(100 * value)}%` : showNumber(value, unit);
}

/** What was typed for a share. Nobody means 85 times the whole by 85. */
export function withPercent(text: string): string {
  return Number(text) > 1 ? `${text.trim()}%` : text.trim();
}

/** Half the width of the 95% interval, where there is one. */
export function showMargin({ mean, ci95 }: Summary, unit: string): string {
  return ci95 ? `± ${showNumber(ci95[1] - mean, unit)}` : '';
}

/** Any parameter or figure. A policy with options reads "slru (protectedShare 0.5)". */
export function showValue(value: unknown, unit?: string): string {
  if (typeof value === 'number') return unit ? showNumber(value, unit) : String(value);
  if (Array.isArray(value)) return `[${value.map((item) => showValue(item, unit)).join(', ')}]`;
  if (!isFields(value)) return value === undefined || value === null ? '–' : String(value);
  const options = Object.keys(value)
    .filter((key) => key !== 'name')
    .map((key) => `${key} ${showValue(value[key], unit)}`)
    .join(', ');
  return 'name' in value ? String(value.name) + (options && ` (${options})`) : options;
}

export function showTime(time: string | number): string {
  const date = new Date(time);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : 'numeric';
  return date.toLocaleString(undefined, { year, ...DAY, ...CLOCK });
}

export function counted(count: number, noun: string): string {
  return `${whole.format(count)} ${noun}${count === 1 ? '' : 's'}`;
}
