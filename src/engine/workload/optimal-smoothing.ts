import { BITS_PER_BYTE } from '../core/units.js';
import type { FrameTrace } from '../core/trace.js';

/** A stretch of a transmission schedule, which begins where the one before it ends. */
export interface Run {
  /** Seconds from the start of transmission. */
  readonly end: number;
  /** Bits a second. */
  readonly rate: number;
}

export interface SmoothingOptions {
  /** Bytes that the client can hold; at least the largest frame. */
  readonly buffer: number;
  /** Seconds of transmission before playback begins. */
  readonly lead: number;
}

interface Point {
  readonly time: number;
  readonly bytes: number;
}

/**
 * The schedule with the least peak and variance of rate that neither starves nor overflows the
 * client (Salehi and others). Frame f is due at `lead + (f + 1) / fps`.
 *
 * It is the shortest line between the bytes that must have arrived and the bytes that may have,
 * found in one pass by keeping a string pulled tight against each of the two.
 */
export function optimalSmoothing(
  { sizes, fps }: Pick<FrameTrace, 'sizes' | 'fps'>,
  { buffer, lead }: SmoothingOptions,
): Run[] {
  const runs: Run[] = [];
  let apex: Point = { time: 0, bytes: 0 };
  const sendUntil = (point: Point): void => {
    runs.push({ end: point.time, rate: slope(apex, point) * BITS_PER_BYTE });
    apex = point;
  };

  const floor = new TautString(1);
  const ceiling = new TautString(-1);
  const pull = (own: TautString, other: TautString, point: Point): void => {
    own.extend(apex, point);
    // Once the strings cross, the schedule has to bend round the other one's first corner.
    while (own.first === point && other.blocks(apex, point)) sendUntil(other.shift());
  };

  let played = 0;
  sizes.forEach((size, frame) => {
    const time = lead + (frame + 1) / fps;
    pull(ceiling, floor, { time, bytes: played + buffer });
    played += size;
    pull(floor, ceiling, { time, bytes: played });
  });
  while (floor.first) sendUntil(floor.shift());
  return runs;
}

function slope(from: Point, to: Point): number {
  return (to.bytes - from.bytes) / (to.time - from.time);
}

/** The corners of a string from the apex, lying over its points (side 1) or under them (−1). */
class TautString {
  private readonly corners: Point[] = [];
  private head = 0;

  constructor(private readonly side: 1 | -1) {}

  get first(): Point | undefined {
    return this.corners[this.head];
  }

  shift(): Point {
    return this.corners[this.head++];
  }

  extend(apex: Point, point: Point): void {
    const { corners } = this;
    while (corners.length > this.head) {
      const last = corners.length - 1;
      if (this.bends(last > this.head ? corners[last - 1] : apex, corners[last], point)) break;
      corners.pop();
    }
    corners.push(point);
  }

  /** Whether the first corner is in the way of a straight line from the apex to `point`. */
  blocks(apex: Point, point: Point): boolean {
    const { first } = this;
    return first !== undefined && first.time < point.time && this.bends(apex, first, point);
  }

  private bends(from: Point, corner: Point, to: Point): boolean {
    return this.side * (slope(from, corner) - slope(from, to)) > 0;
  }
}
