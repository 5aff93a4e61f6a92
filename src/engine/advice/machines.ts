import { InputError } from '../core/input-error.js';
import { BITS_PER_BYTE } from '../core/units.js';
import { sampleSharesOf, type RequestTrace } from '../core/trace.js';
import { streamLimit, videoLimit } from '../disks/stream-limit.js';
import { largeDeviationLoss } from '../statistics/large-deviation.js';
import { SizeDistribution } from '../statistics/size-distribution.js';
import type { Machines } from './advice.js';
import { MAX_DISKS_EACH, type Machine } from './request.js';
import { size } from './words.js';

/** Seconds, and the share of data that may miss its round, as in `disk-admission`. */
const ROUND = 1;
const MAX_LOSS = 1e-6;

/** A longer response is read in several blocks. */
const MAX_BLOCK_BYTES = 2 ** 21;
const MAX_BLOCKS_KEPT = 20_000;

const INTERVAL_SECONDS = 300;
const LEAST_INTERVALS = 10;

/**
 * Counts machines by the admission test of eq. (7), once for a disk and once for the link. The reads
 * of a round stand for the paper's streams, and their sizes in the busiest interval for its blocks.
 */
export function countMachines(log: RequestTrace, machine: Machine, space: number): Machines {
  const { blocks, reads, busiest } = busiestInterval(log);
  const { disk, link } = machine;
  const perDisk = videoLimit({ disk, stripeWidth: 1, round: ROUND }, MAX_LOSS, blocks);
  const linkBytes = (link * ROUND) / BITS_PER_BYTE;
  const perLink = streamLimit(
    (count) => largeDeviationLoss([{ distribution: blocks, count }], linkBytes) <= MAX_LOSS,
  );
  if (perDisk === 0 || perLink === 0) {
    const field = perLink === 0 ? 'link' : 'disk';
    throw InputError.at(
      `machine.${field}`,
      `cannot carry one read of ${size(blocks.peak)} a second`,
    );
  }

  const disksForSpace = Math.ceil(space / (disk.size ?? Infinity));
  const byLink = Math.ceil(reads / perLink);
  const fewest = Math.ceil(Math.max(reads / perDisk, disksForSpace) / byLink);
  const disksEach = machine.disks ?? Math.min(MAX_DISKS_EACH, fewest);
  const needs = {
    link: byLink,
    disks: Math.ceil(reads / (perDisk * disksEach)),
    space: Math.ceil(disksForSpace / disksEach),
  };
  const limitedBy = (['link', 'disks', 'space'] as const).reduce((a, b) =>
    needs[b] > needs[a] ? b : a,
  );
  const machines = needs[limitedBy] + 1;
  return {
    machines,
    disksEach,
    disks: machines * disksEach,
    limitedBy,
    busiest,
    reads: reads / ROUND,
    readsEach: Math.min(perLink, perDisk * disksEach) / ROUND,
  };
}

interface Busiest extends Pick<Machines, 'busiest'> {
  readonly blocks: SizeDistribution;
  /** In a round. */
  readonly reads: number;
}

/** The stretch of the log, wherever it starts, in which the most bytes were asked for. */
function busiestInterval(log: RequestTrace): Busiest {
  const { times, sizes } = log;
  const span = times[times.length - 1] - times[0];
  if (span === 0) throw InputError.at('machine', 'needs a log whose requests have times');
  const seconds = Math.max(ROUND, Math.min(INTERVAL_SECONDS, Math.floor(span / LEAST_INTERVALS)));
  let most = { bytes: 0, first: 0, last: 0 };
  for (let last = 0, first = 0, bytes = 0; last < times.length; last++) {
    bytes += sizes[last];
    while (times[last] - times[first] >= seconds) bytes -= sizes[first++];
    if (bytes > most.bytes) most = { bytes, first, last };
  }

  const stride = Math.ceil((most.last - most.first + 1) / MAX_BLOCKS_KEPT);
  const [blockSizes, counts]: number[][] = [[], []];
  for (let row = most.first; row <= most.last; row += stride) {
    counts.push(Math.ceil(sizes[row] / MAX_BLOCK_BYTES));
    blockSizes.push(sizes[row] / counts[counts.length - 1]);
  }
  const blocks = SizeDistribution.of(blockSizes, counts);
  const bytesPerSecond = most.bytes / sampleSharesOf(log).bytes / seconds;
  return {
    blocks,
    reads: (bytesPerSecond * ROUND) / blocks.mean,
    busiest: { at: times[most.first], seconds, rate: bytesPerSecond * BITS_PER_BYTE },
  };
}
