import { IndexedHeap } from '../structures/indexed-heap.js';
import { sum } from '../statistics/summary.js';
import { expectedServed } from './binomial.js';

/** Room for copies: each stripe group holds the same number of different videos. */
export interface Shelves {
  readonly groups: number;
  readonly videosPerGroup: number;
}

/** ⌊x⌋, where a product such as 0.29 × 100 must count as the whole number that it stands for. */
export function wholeCopies(copies: number): number {
  return Math.floor(copies + 1e-9);
}

/**
 * Algorithm 1: copies in proportion to `shares`, at least one of each video and at most one in each
 * group. `ranking` lists the videos from the most popular down.
 */
export function proportionalCopies(
  shares: ArrayLike<number>,
  ranking: Int32Array,
  { groups, videosPerGroup }: Shelves,
): number[] {
  const room = groups * videosPerGroup;
  const copies = Array.from(shares, (q) => Math.max(1, Math.min(groups, wholeCopies(q * room))));
  let spare = room - sum(copies);
  const change = Math.sign(spare);
  let turn = spare > 0 ? ranking : ranking.toReversed();
  while (spare !== 0) {
    turn = turn.filter((video) => copies[video] !== (change > 0 ? groups : 1));
    for (const video of turn.subarray(0, Math.abs(spare))) {
      copies[video] += change;
      spare -= change;
    }
  }
  return copies;
}

export interface Allotment {
  /** The video that takes each place. */
  readonly owners: number[];
  /** The requests served on average, if each copy has its place's streams to itself. */
  readonly served: number;
}

/**
 * Gives each place in turn to the video whose served requests it raises most, keeping one for every
 * video. `places[p][video]` is the streams that a copy there carries. The gains of a video only
 * shrink, so with equal places no other allotment serves more.
 */
export function allotByGain(
  popularity: Float64Array,
  places: readonly Float64Array[],
  { requests, maxCopies }: { requests: number; maxCopies: number },
): Allotment {
  const capacity = new Float64Array(popularity.length);
  const served = new Float64Array(popularity.length);
  const copies = new Int32Array(popularity.length);
  const byGain = new IndexedHeap(popularity.length);
  let unplaced = popularity.length;
  const owners = places.map((streams, place) => {
    const bid = (video: number): void => {
      const more = expectedServed(requests, popularity[video], capacity[video] + streams[video]);
      if (copies[video] < maxCopies) byGain.set(video, served[video] - more);
    };
    if (streams !== places[place - 1]) popularity.forEach((_, video) => bid(video));
    let video = byGain.pop();
    while (copies[video] > 0 && places.length - place === unplaced) video = byGain.pop();
    if (copies[video]++ === 0) unplaced--;
    capacity[video] += streams[video];
    served[video] = expectedServed(requests, popularity[video], capacity[video]);
    bid(video);
    return video;
  });
  return { owners, served: sum(served) };
}
