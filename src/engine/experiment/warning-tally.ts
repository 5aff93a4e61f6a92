import type { Warning, WarningCode } from '../core/warning.js';
import { WARNING_CODES } from '../core/warning.js';

const MAX_LISTED_POINTS = 100;
const MAX_CAUSES = 4;

/** One kind of warning in a whole result. */
export interface ResultWarning extends Warning {
  /** The indexes of the first points that it concerns. */
  readonly points: readonly number[];
  readonly pointCount: number;
}

interface Cause {
  readonly message: string;
  /** The first point that gave it. */
  readonly point: number;
}

/** The warnings of the points so far. It is bounded, and the same in whatever order they came. */
export type WarningTally = {
  readonly [Code in WarningCode]?: Omit<ResultWarning, keyof Warning> & { causes: Cause[] };
};

interface WarnedPoint {
  readonly index: number;
  readonly warnings?: readonly Warning[];
}

export function addToTally(tally: WarningTally, added: readonly WarnedPoint[]): WarningTally {
  const entries = WARNING_CODES.flatMap((code) => {
    const causes = added.flatMap(({ index, warnings = [] }) =>
      warnings.filter((one) => one.code === code).map(({ message }) => ({ message, point: index })),
    );
    const before = tally[code] ?? { causes: [], points: [], pointCount: 0 };
    const points = new Set([...before.points, ...causes.map(({ point }) => point)]);
    if (points.size === 0) return [];
    const inOrder = [...before.causes, ...causes].sort((a, b) => a.point - b.point);
    const entry = {
      causes: distinct(inOrder).slice(0, MAX_CAUSES),
      points: [...points].sort((a, b) => a - b).slice(0, MAX_LISTED_POINTS),
      pointCount: before.pointCount + points.size - before.points.length,
    };
    return [[code, entry] as const];
  });
  return Object.fromEntries(entries);
}

export function talliedWarnings(tally: WarningTally): ResultWarning[] {
  return WARNING_CODES.flatMap((code) => {
    if (!tally[code]) return [];
    const { causes, ...where } = tally[code];
    return { code, message: causes.map(({ message }) => asSentence(message)).join(' '), ...where };
  });
}

/** The first of the messages that differ only in their figures. */
export function distinct<Said extends { readonly message: string }>(said: readonly Said[]): Said[] {
  const seen = new Set<string>();
  return said.filter(({ message }) => {
    const gist = message.replace(/\b\d[\d,.]*( ?([kMGTP]?(B|bit\/s)|m?s|min|h|d)\b)?/g, '');
    return !seen.has(gist) && seen.add(gist);
  });
}

function asSentence(message: string): string {
  return /[.!?]$/.test(message) ? message : `${message}.`;
}
