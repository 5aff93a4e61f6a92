import type { CacheKey, LongerLifetime, Tier } from '../settings.js';

/** What one tier's configuration has to say. */
export interface TierOrder {
  readonly tier: Tier;
  readonly role: 'edge' | 'shield';
  /** The objects that a full cache holds. */
  readonly objects: number;
  /** The lifetimes to lengthen. */
  readonly longer: readonly LongerLifetime[];
  /** Set where the key is to change. Its names are plain: see `isPlainName`. */
  readonly cacheKey?: CacheKey;
}

/** Writes a tier's settings in one server's language, in which `#` begins a comment. */
export type Dialect = (order: TierOrder) => string[];

export const LONGER_LIFETIME = "The owner's decision: only if these files never change.";
export const TOKEN_OUT_OF_KEY =
  'Check the token before the cache, since the key no longer holds it.';

/** Only such text from a log goes into a configuration, where nothing else can be told to stay text. */
export function isPlainName(name: string): boolean {
  return /^[\w.-]{1,64}$/.test(name);
}

export const escapeDots = (name: string): string => name.replaceAll('.', '\\.');

/** The regular expression of a glob over plain names, without an anchor at its end. */
export function globPattern(glob: string): string {
  const wildcards: Record<string, string> = { '**/': '(.*/)?', '*': '[^/]*', '.': '\\.' };
  return `^${glob.replace(/\*\*\/|[*.]/g, (part) => wildcards[part])}`;
}

/** Bytes in a binary unit, rounded up by under a hundredth. */
export function binarySize(bytes: number): string {
  const power = [3, 2].find((n) => bytes >= 100 * 1024 ** n || bytes % 1024 ** n === 0) ?? 1;
  return `${Math.ceil(bytes / 1024 ** power)}${' kmg'[power]}`;
}

/** Whole seconds in the largest unit that divides them. */
export function wholeTime(seconds: number): string {
  const whole = Math.ceil(seconds);
  const units = Object.entries({ d: 86_400, h: 3600, m: 60 });
  const [unit, length] = units.find(([, length]) => whole % length === 0) ?? ['s', 1];
  return `${whole / length}${unit}`;
}
