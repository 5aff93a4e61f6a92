import { formatValue } from '../../core/format.js';
import { LimitError } from '../../core/input-error.js';
import { fits } from '../../statistics/large-deviation.js';
import type { Random } from '../../core/random.js';
import { share, sum } from '../../statistics/summary.js';
import { WeightedSampler } from '../../structures/weighted-sampler.js';
import type { Video } from '../../workload/video-library.js';
import type { Loss, StreamingProxy } from './streaming-proxy.js';

/** Rounds after which every viewer jumps to a new place. One set of phases would not average out. */
const ROUNDS_BETWEEN_JUMPS = 64;
const MAX_BLOCK_READS = 1e9;
const MAX_SIMULATED_STREAMS = 200_000;

/** Fills `blocks` with what a stream reads in consecutive rounds, from a random phase. */
type Player = (blocks: Float64Array) => void;

export interface SimulatedLoss extends Loss {
  readonly lossyRounds: number;
}

/** What was offered to a resource and what it lost, for each number of streams. */
class LossCurve {
  readonly lossyRounds: Float64Array;
  private readonly offered: Float64Array;
  private readonly lost: Float64Array;

  constructor(maxStreams: number) {
    this.lossyRounds = new Float64Array(maxStreams + 1);
    this.offered = new Float64Array(maxStreams + 1);
    this.lost = new Float64Array(maxStreams + 1);
  }

  record(streams: number, loads: Float64Array, capacity: number): void {
    this.offered[streams] += sum(loads);
    for (let round = 0; round < loads.length; round++) {
      if (fits(loads[round], capacity)) continue;
      this.lost[streams] += loads[round] - capacity;
      this.lossyRounds[streams]++;
    }
  }

  loss(streams: number): number {
    return share(this.lost[streams], this.offered[streams]);
  }
}

/**
 * Plays the rounds of eq. (2). The streams are added one at a time, so a single pass measures the
 * loss at every count up to `maxStreams`.
 */
export function simulateRounds(
  proxy: StreamingProxy,
  { maxStreams, rounds }: { maxStreams: number; rounds: number },
  random: Random,
): (streams: number) => SimulatedLoss {
  checkSize(maxStreams * proxy.groups + sum(proxy.originCounts), rounds);
  const players = proxy.videos.map((video) => playerOf(video, random));
  const added = videosInOrderAdded(proxy, maxStreams);
  const disk = new LossCurve(maxStreams);
  const network = new LossCurve(maxStreams);
  for (let played = 0; played < rounds; played += ROUNDS_BETWEEN_JUMPS) {
    const blocks = new Float64Array(Math.min(ROUNDS_BETWEEN_JUMPS, rounds - played));
    const linkLoads = blocks.slice();
    const groupLoads = Array.from({ length: proxy.groups }, () => blocks.slice());
    proxy.originCounts.forEach((count, video) => {
      for (let stream = 0; stream < count; stream++) {
        players[video](blocks);
        addTo(linkLoads, blocks);
      }
    });
    network.record(0, linkLoads, proxy.linkCapacity);
    for (let streams = 1; streams <= maxStreams; streams++) {
      for (const loads of groupLoads) {
        players[added[streams - 1]](blocks);
        addTo(loads, blocks);
        addTo(linkLoads, blocks);
        disk.record(streams, loads, proxy.diskCapacity(streams));
      }
      network.record(streams, linkLoads, proxy.linkCapacity);
    }
  }
  return (streams) => ({
    disk: disk.loss(streams),
    network: network.loss(streams),
    lossyRounds: disk.lossyRounds[streams] + network.lossyRounds[streams],
  });
}

function checkSize(streams: number, rounds: number): void {
  if (streams > MAX_SIMULATED_STREAMS) {
    const most = formatValue(MAX_SIMULATED_STREAMS);
    throw LimitError.at('params.method', `simulation plays at most ${most} streams; try exact`);
  }
  const most = Math.floor(MAX_BLOCK_READS / streams);
  if (rounds > most) {
    throw LimitError.at('params.rounds', `must be at most ${most} to simulate ${streams} streams`);
  }
}

function playerOf(video: Video, random: Random): Player {
  const { sizes, probabilities } = video.blocks.points();
  if (video.length === undefined) {
    const sampler = new WeightedSampler(probabilities);
    return (blocks) => {
      for (let round = 0; round < blocks.length; round++)
        blocks[round] = sizes[sampler.draw(random)];
    };
  }
  return (blocks) => {
    let place = random.below(sizes.length);
    for (let round = 0; round < blocks.length; round++) {
      blocks[round] = sizes[place];
      if (++place === sizes.length) place = 0;
    }
  };
}

function videosInOrderAdded(proxy: StreamingProxy, maxStreams: number): number[] {
  const counts = proxy.counts(0);
  return Array.from({ length: maxStreams }, (_, before) => {
    const video = proxy.counts(before + 1).findIndex((count, i) => count > counts[i]);
    counts[video]++;
    return video;
  });
}

function addTo(loads: Float64Array, blocks: Float64Array): void {
  for (let round = 0; round < loads.length; round++) loads[round] += blocks[round];
}
