import { IndexedHeap } from '../structures/indexed-heap.js';
import { share, sum } from '../statistics/summary.js';

/**
 * The videos of each stripe group. Copies are dealt so that the requests which a group can expect
 * match its speed: a video in demand shares with quiet ones, and fast groups take the neediest.
 * `speeds` descend, and the copies fill every group alike.
 */
export function dealCopies(
  copies: readonly number[],
  popularity: Float64Array,
  speeds: readonly number[],
): number[][] {
  const videosPerGroup = sum(copies) / speeds.length;
  const totalSpeed = sum(speeds);
  const pile = new Pile(copies, popularity);
  return speeds.map((speed, group) => {
    const fairLoad = share(speed, totalSpeed);
    const videos: number[] = [];
    let load = 0;
    while (videos.length < videosPerGroup) {
      const isLight = load <= (fairLoad * videos.length) / videosPerGroup;
      const video = pile.take(speeds.length - group, isLight);
      load += pile.needPerCopy(video);
      videos.push(video);
    }
    for (const video of videos) pile.settle(video, fairLoad * share(pile.needPerCopy(video), load));
    return videos;
  });
}

/** The copies still to be dealt, and the share of all requests that still lacks a place. */
class Pile {
  private readonly left: number[];
  private readonly need: Float64Array;
  private readonly byCopiesLeft: IndexedHeap;
  private readonly hottest: IndexedHeap;
  private readonly coldest: IndexedHeap;

  constructor(copies: readonly number[], popularity: Float64Array) {
    this.left = [...copies];
    this.need = popularity.slice();
    this.byCopiesLeft = new IndexedHeap(copies.length);
    this.hottest = new IndexedHeap(copies.length);
    this.coldest = new IndexedHeap(copies.length);
    copies.forEach((_, video) => this.offer(video));
  }

  needPerCopy(video: number): number {
    return this.need[video] / this.left[video];
  }

  /** Takes a video out until it is settled. One with a copy for every group left cannot wait. */
  take(groupsLeft: number, hot: boolean): number {
    const urgent = this.byCopiesLeft.peek();
    const wanted = (hot ? this.hottest : this.coldest).peek();
    const video = this.left[urgent] === groupsLeft ? urgent : wanted;
    for (const heap of [this.byCopiesLeft, this.hottest, this.coldest]) heap.remove(video);
    return video;
  }

  settle(video: number, needMet: number): void {
    this.need[video] = Math.max(0, this.need[video] - needMet);
    if (--this.left[video] > 0) this.offer(video);
  }

  private offer(video: number): void {
    this.byCopiesLeft.set(video, -this.left[video]);
    this.hottest.set(video, -this.needPerCopy(video));
    this.coldest.set(video, this.needPerCopy(video));
  }
}
