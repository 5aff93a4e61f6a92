import type { Advice, Figure, Machines, Misses, Setup } from '../../engine/advice/advice.js';
import {
  capitalised,
  duration,
  figure,
  percent,
  size,
  spelledOut,
} from '../../engine/advice/words.js';
import { formatValue, type Unit } from '../../engine/core/format.js';
import { modelNamed } from '../../engine/models/registry.js';

// What the terminal and the report both say of an advice.

export const CAUSES: Record<Misses['cause'], string> = {
  cold: 'First request',
  capacity: 'Evicted for space',
  expiry: 'Expired',
  idle: 'Dropped as idle',
  admission: 'Not yet admitted',
  concurrent: 'Still being fetched',
};

const ALWAYS_SHOWN = ['hitRatio', 'byteHitRatio', 'byteOffload', 'p95OriginRate', 'costPerMonth'];

const LABELS: Record<string, string | undefined> = {
  p95OriginRate: 'Origin traffic, 95th percentile',
  costPerMonth: 'Cost a month',
};

export const labelOf = (metric: string): string =>
  LABELS[metric] ?? capitalised(spelledOut(metric));

export const unitOf = (metric: string): Unit => modelNamed('cdn').metrics[metric].unit;

/** A value, and its interval where it has one. */
export type Cell = readonly [value: string, interval?: string];

export interface Comparison {
  readonly label: string;
  readonly today?: Cell;
  readonly recommended: Cell;
}

export function comparison({ fit, today, best, goals }: Advice): Comparison[] {
  const names = new Set([...goals.map(({ metric }) => metric), ...ALWAYS_SHOWN]);
  const caches = today?.space && fit?.cacheSize ? today.space / fit.cacheSize.mean : 1;
  const spaceToday = fit?.cacheSize?.ci95?.map((end) => end * caches);
  return [
    {
      label: 'Cache space',
      today: today ? spaceCell(today, spaceToday) : undefined,
      recommended: spaceCell(best, best.spaceInterval),
    },
    ...[...names]
      .filter((name) => best.metrics[name])
      .map((name) => ({
        label: labelOf(name),
        today: today?.metrics[name] && cell(today.metrics[name], unitOf(name)),
        recommended: cell(best.metrics[name], unitOf(name)),
      })),
  ];
}

function spaceCell({ space }: Setup, interval?: readonly number[] | null): Cell {
  return space === null ? ['not seen to fill'] : [size(space), range(interval, 'bytes')];
}

function cell({ mean, ci95 }: Figure, unit: Unit): Cell {
  return [figure(mean, unit), range(ci95, unit)];
}

function range(ends: readonly number[] | null | undefined, unit: Unit): string | undefined {
  const [low, high] = ends?.map((end) => figure(end, unit)) ?? [];
  if (low === high) return undefined;
  const symbol = /[^\d]*$/.exec(high)?.[0] ?? '';
  return `${/[^\d]*$/.exec(low)?.[0] === symbol ? low.slice(0, low.length - symbol.length) : low} to ${high}`;
}

/** Such as "1,200 requests, 4 GB, 2026-01-05 00:00 to 06:00 UTC". */
export function logLine({ log }: Advice): string {
  const [start, end] = [log.start, log.end].map((date) => date?.slice(0, 16).replace('T', ' '));
  const until = end?.startsWith(start?.slice(0, 10) ?? '') ? end.slice(11) : end;
  return [
    `${formatValue(log.requests)} requests`,
    size(log.bytes),
    log.edges > 1 && `${log.edges} edges`,
    log.sampleRate < 1 && `${percent(log.sampleRate)} of its files read`,
    start ? `${start} to ${until} UTC (${duration(log.duration)})` : duration(log.duration),
  ]
    .filter(Boolean)
    .join(', ');
}

export function fitLine({ fit }: Advice): string {
  if (!fit) return 'The log has no cache status, so the model cannot be held against your cache.';
  return (
    `The model does what your cache did on ${percent(fit.agreement)} of repeated requests. ` +
    `It hits ${percent(fit.hitRatio)} where the log shows ${percent(fit.loggedHitRatio)}.`
  );
}

export function machinesLine({ machines, disksEach, limitedBy, busiest }: Machines): string {
  const limit = { link: 'their links', disks: "their disks' speed", space: 'the space' }[limitedBy];
  return (
    `${machines} machines with ${disksEach} disk${disksEach > 1 ? 's' : ''} each carry the ` +
    `busiest ${duration(busiest.seconds)} (${figure(busiest.rate, 'bit/s')}) with one down. ` +
    `The limit is ${limit}.`
  );
}
