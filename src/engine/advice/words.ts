import { formatValue, type Unit } from '../core/format.js';

const TIME_UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
] as const;

/** A figure for prose: rounder than `formatValue`, and a long time in minutes, hours or days. */
export function figure(value: number, unit: Unit): string {
  if (unit === 'ratio') return `${Number((value * 100).toFixed(1))}%`;
  const [name, seconds] =
    TIME_UNITS.find(([, seconds]) => value >= seconds * 2 || value === seconds) ?? [];
  if (unit === 'seconds' && seconds) return `${Number((value / seconds).toPrecision(3))} ${name}`;
  return formatValue(unit === 'count' ? Math.round(value) : Number(value.toPrecision(3)), unit);
}

export const percent = (share: number): string => figure(share, 'ratio');

export const duration = (seconds: number): string => figure(seconds, 'seconds');

/** A power of two, as slices are, keeps its binary unit. */
export function size(bytes: number): string {
  const power = Math.log2(bytes);
  if (!Number.isInteger(power) || power < 10 || power >= 30) return figure(bytes, 'bytes');
  return `${2 ** (power % 10)} ${power < 20 ? 'KiB' : 'MiB'}`;
}

/** "byte hit ratio" for byteHitRatio. */
export function spelledOut(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export function capitalised(text: string): string {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}
