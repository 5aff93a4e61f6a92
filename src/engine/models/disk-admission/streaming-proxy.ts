import { fits, type Mix } from '../../statistics/large-deviation.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import { sum } from '../../statistics/summary.js';
import type { Inputs } from '../../core/trace-ref.js';
import { roundCapacity } from '../../disks/disk.js';
import { apportion, streamLimit } from '../../disks/stream-limit.js';
import { normalise } from '../../workload/popularity.js';
import { VideoLibrary, type Video } from '../../workload/video-library.js';
import type { AdmissionParams } from './params.js';

export interface Loss {
  readonly disk: number;
  readonly network: number;
}

/** Equally loaded stripe groups behind one access link. `streams` is always those of one group. */
export class StreamingProxy {
  readonly videos: readonly Video[];
  readonly groups: number;
  readonly originCounts: readonly number[];
  /** Bytes a round. */
  readonly linkCapacity: number;
  private readonly shares: Float64Array;

  constructor(
    private readonly params: AdmissionParams,
    inputs: Inputs,
    random: Random,
  ) {
    const { video = {}, videos, round, stripeWidth, disks = stripeWidth } = params;
    const library = new VideoLibrary(round, inputs, random);
    this.videos = videos?.map((entry, i) => library.load(entry, `params.videos.${i}`)) ?? [
      library.load(video, 'params.video'),
    ];
    this.shares = normalise(videos?.map((entry) => entry.streams ?? entry.popularity ?? 1) ?? [1]);
    this.groups = disks / stripeWidth;
    this.originCounts = this.counts(params.originStreams);
    this.linkCapacity = ((params.accessLink ?? Infinity) * round) / BITS_PER_BYTE;
  }

  /** How many of the streams play each video. */
  counts(streams: number): number[] {
    return apportion(this.shares, streams);
  }

  /** Bytes a round. */
  diskCapacity(streams: number): number {
    return roundCapacity(this.params, streams);
  }

  /** Eqs. (3) and (5), each by `formula`. */
  loss(streams: number, formula: (mix: Mix, capacity: number) => number): Loss {
    const counts = this.counts(streams);
    return {
      disk: formula(this.mix(counts), this.diskCapacity(streams)),
      network: formula(this.mix(this.onLink(counts)), this.linkCapacity),
    };
  }

  /** The most streams if each reserves one of its video's rates, on the disks and on the link. */
  reservationLimit(rate: 'meanRate' | 'peakRate'): number {
    return streamLimit((streams) => {
      const counts = this.counts(streams);
      return (
        fits(this.reserved(counts, rate), this.diskCapacity(streams)) &&
        fits(this.reserved(this.onLink(counts), rate), this.linkCapacity)
      );
    });
  }

  /** Bytes a round. */
  reserved(counts: readonly number[], rate: 'meanRate' | 'peakRate'): number {
    const total = sum(counts.map((count, video) => count * this.videos[video][rate]));
    return (total * this.params.round) / BITS_PER_BYTE;
  }

  /** Eq. (4). */
  private onLink(counts: readonly number[]): number[] {
    return counts.map((count, video) => count * this.groups + this.originCounts[video]);
  }

  private mix(counts: readonly number[]): Mix {
    return counts.map((count, video) => ({ distribution: this.videos[video].blocks, count }));
  }
}
