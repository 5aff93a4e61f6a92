import { InputError } from '../../core/input-error.js';
import type { Random } from '../../core/random.js';
import type { SizeDistribution } from '../../statistics/size-distribution.js';
import { mean, sum } from '../../statistics/summary.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { StripeGroup } from '../../disks/disk.js';
import type { Pool } from '../../disks/matching.js';
import type { Shelves } from '../../disks/replication.js';
import { apportion, groupLimit, videoLimit } from '../../disks/stream-limit.js';
import { normalise } from '../../workload/popularity.js';
import { VideoLibrary } from '../../workload/video-library.js';
import { diskKinds, videosPerGroup, type PlacementParams } from './params.js';

/** The videos of each group. */
export type Layout = readonly (readonly number[])[];

interface GroupKind extends StripeGroup {
  /** The streams of each video that such a group carries if it serves no other. */
  readonly limits: Float64Array;
  readonly speed: number;
}

/** The stripe groups of an array, fastest first, and what each could carry of each video. */
export class PlacementArray {
  readonly groups: readonly GroupKind[];
  readonly shelves: Shelves;
  /** The paper's b_m, averaged over the groups. */
  readonly meanLimits: number[];
  private readonly blocks: SizeDistribution[] = [];

  constructor(
    private readonly params: PlacementParams,
    inputs: Inputs,
    random: Random,
  ) {
    const { videos, round, stripeWidth, maxLoss } = params;
    const library = new VideoLibrary(round, inputs, random);
    const kinds = diskKinds(params).map(({ count, disk }) => {
      const group = { disk, stripeWidth, round };
      const limits = Float64Array.from(videos, (video, i) => {
        if (video.streamsPerDisk !== undefined) return video.streamsPerDisk;
        this.blocks[i] ??= library.load(video, `params.videos.${i}`).blocks;
        return videoLimit(group, maxLoss, this.blocks[i]);
      });
      return { ...group, limits, speed: mean(limits), count: count / stripeWidth };
    });
    this.groups = kinds
      .sort((a, b) => b.speed - a.speed)
      .flatMap((kind) => new Array<GroupKind>(kind.count).fill(kind));
    this.shelves = { groups: this.groups.length, videosPerGroup: videosPerGroup(params) };
    this.meanLimits = videos.map(
      (_, video) => sum(kinds.map((kind) => kind.count * kind.limits[video])) / this.groups.length,
    );
    const tooFast = this.meanLimits.indexOf(0);
    if (tooFast >= 0) {
      throw InputError.at(`params.videos.${tooFast}`, 'no disk can carry even one stream of it');
    }
  }

  copiesIn(layout: Layout): number[] {
    const copies = this.meanLimits.map(() => 0);
    for (const videos of layout) for (const video of videos) copies[video]++;
    return copies;
  }

  /** A group with several videos carries the mix that their requests per copy would bring it. */
  pools(layout: Layout, popularity: Float64Array): Pool[] {
    const copies = this.copiesIn(layout);
    return layout.map((videos, index) => {
      const group = this.groups[index];
      if (videos.length === 1) return { videos, capacity: group.limits[videos[0]] };
      const demand = videos.map((video) => popularity[video] / copies[video]);
      const shares = normalise(sum(demand) > 0 ? demand : demand.fill(1));
      const capacity = groupLimit(group, this.params.maxLoss, (streams) =>
        apportion(shares, streams)
          .map((count, i) => ({ distribution: this.blocks[videos[i]], count }))
          .filter(({ count }) => count > 0),
      );
      return { videos, capacity };
    });
  }
}
