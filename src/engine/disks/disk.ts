import { z } from 'zod';
import { formatValue } from '../core/format.js';
import { bitRate, bytes, seconds } from '../core/quantity.js';
import { BITS_PER_BYTE } from '../core/units.js';
import type { Report } from '../schema/review.js';

export interface Disk {
  /** Bits a second. */
  readonly transferRate: number;
  /** Seconds for the arm's one sweep in a round. */
  readonly seekTime: number;
  /** Seconds lost for each stream in a round. */
  readonly rotationalLatency: number;
  /** Bytes. A disk without a size holds one object, however large. */
  readonly size?: number;
}

const MB_PER_SECOND = 1e6 * BITS_PER_BYTE;

const PRESETS = {
  // Table 1. Its 13 GB is left out, because the paper's studies keep one object on a disk.
  paper: { transferRate: 8.5 * MB_PER_SECOND, seekTime: 0.018, rotationalLatency: 0.005 },
  // 7200 rpm: a whole turn and a step to the next track, at a rate between the edge's and the hub's.
  hdd: {
    transferRate: 220 * MB_PER_SECOND,
    seekTime: 0.016,
    rotationalLatency: 0.009,
    size: 24e12,
  },
  // NVMe, with reads issued one at a time.
  ssd: { transferRate: 6000 * MB_PER_SECOND, seekTime: 0, rotationalLatency: 8e-5, size: 7.68e12 },
} satisfies Record<string, Disk>;

const presetName = z.enum(['paper', 'hdd', 'ssd']);

const overrides = z.strictObject({
  name: presetName.default('paper').describe('The preset that gives the figures left out here'),
  transferRate: bitRate().optional().describe('The sustained rate of reading'),
  seekTime: seconds({ allowZero: true }).optional().describe('A seek across the whole platter'),
  rotationalLatency: seconds({ allowZero: true })
    .optional()
    .describe('The time lost for each stream in a round: rotation and a track-to-track seek'),
});

function presetOr(figures: z.ZodType<z.output<typeof overrides>, object>): z.ZodType<Disk> {
  const error = `expected one of ${presetName.options.join(', ')}, or a disk's figures`;
  return z
    .union([z.string().pipe(presetName).meta({ enum: presetName.options }), figures], { error })
    .transform((given): Disk => {
      const { name, ...own } = typeof given === 'string' ? { name: given } : given;
      return { ...PRESETS[name], ...own };
    })
    .prefault('paper')
    .describe('The drive: the preset paper, hdd or ssd, or figures that override a preset');
}

/** The `disk` parameter of a model in which only speed matters. */
export const diskSchema = presetOr(overrides);

/** The `disk` parameter of a model that also fills the disk. */
export const sizedDiskSchema = presetOr(
  overrides.extend({
    size: bytes().optional().describe('The capacity; the paper preset holds one object without it'),
  }),
);

export const PAPER_DISK: Disk = PRESETS.paper;
const PAPER_ROUND = 0.25;
const PAPER_MAX_LOSS = 1e-6;
export const MAX_DISKS = 10_000;

/** The parameters that every model of a disk array has beside `disk` and `disks`. */
export const serviceFields = {
  round: seconds()
    .prefault(PAPER_ROUND)
    .describe('The length of a round, in which each stream reads one block'),
  stripeWidth: z
    .int()
    .min(1)
    .max(MAX_DISKS)
    .default(1)
    .describe('Disks that each block is spread over; 1 is localized placement'),
  maxLoss: z
    .number()
    .min(1e-15)
    .max(0.5)
    .default(PAPER_MAX_LOSS)
    .describe('The greatest share of video data that may miss its round'),
};

/** Disks that serve their streams together, each reading an equal stripe of every block. */
export interface StripeGroup {
  readonly disk: Disk;
  readonly stripeWidth: number;
  /** Seconds. */
  readonly round: number;
}

/** The bytes that a group can read in one round while it serves `streams`: C_disk · T, eq. (1). */
export function roundCapacity({ disk, stripeWidth, round }: StripeGroup, streams: number): number {
  const transferTime = round - disk.seekTime - streams * disk.rotationalLatency;
  return (Math.max(0, transferTime) * stripeWidth * disk.transferRate) / BITS_PER_BYTE;
}

/** Refuses a group that cannot be built from `disks`, or that has no time to read anything. */
export function checkGroup(group: StripeGroup, disks: number, report: Report): void {
  const { disk, stripeWidth, round } = group;
  if (stripeWidth > disks) {
    report('stripeWidth', `a stripe of ${stripeWidth} is wider than the ${disks} disks`);
  } else if (disks % stripeWidth !== 0) {
    report('stripeWidth', `must divide the ${disks} disks into whole groups`);
  }
  const overhead = disk.seekTime + disk.rotationalLatency;
  if (round <= overhead) {
    const least = formatValue(overhead, 'seconds');
    report('round', `must be longer than the disk's seek and one rotation, ${least}`);
  }
}
