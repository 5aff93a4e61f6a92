import { EventQueue } from '../../structures/event-queue.js';

/**
 * Viewers by the time of their next segment. Where segments play for equally long, viewers come
 * back in the order in which they left, so most go through a ring and never touch the heap.
 */
export class PlaybackQueue {
  private readonly stragglers = new EventQueue();
  private times = new Float64Array(1024);
  private viewers = new Int32Array(1024);
  private head = 0;
  private count = 0;
  private latest = -Infinity;

  /** Infinity when nobody is watching. */
  get nextTime(): number {
    return Math.min(this.ringTime(), this.stragglers.nextTime);
  }

  push(time: number, viewer: number): void {
    if (time < this.latest) return this.stragglers.push(time, viewer);
    if (this.count === this.times.length) this.grow();
    const slot = (this.head + this.count++) & (this.times.length - 1);
    this.times[slot] = this.latest = time;
    this.viewers[slot] = viewer;
  }

  pop(): number {
    if (this.stragglers.nextTime < this.ringTime()) return this.stragglers.pop();
    const viewer = this.viewers[this.head];
    this.head = (this.head + 1) & (this.times.length - 1);
    this.count--;
    return viewer;
  }

  private ringTime(): number {
    return this.count === 0 ? Infinity : this.times[this.head];
  }

  /** The full ring, laid twice end to end, holds its entries in order from `head` on. */
  private grow(): void {
    const { times, viewers, count } = this;
    this.times = new Float64Array(2 * count);
    this.viewers = new Int32Array(2 * count);
    for (const offset of [0, count]) {
      this.times.set(times, offset);
      this.viewers.set(viewers, offset);
    }
  }
}
