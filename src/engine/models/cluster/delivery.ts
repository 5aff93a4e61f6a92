import type { FailureListener } from '../../core/failures.js';
import { NONE } from '../../structures/index-list.js';

/** Sources that are not proxies. */
export const FROM_ORIGIN = NONE;
export const NO_SOURCE = -2;

/** One request for a segment, and its answer. A run has one, which it fills in again and again. */
export class SegmentRequest {
  viewer = 0;
  segment = 0;
  time = 0;
  /** The viewer's designated proxy, which is up. Whatever it lacks, it fetches and passes on. */
  home = 0;
  /** The source of the viewer's last segment; `NO_SOURCE` if it is new to this proxy. */
  previous = NO_SOURCE;

  /** Where `home` takes the segment from: itself, a peer, or `FROM_ORIGIN`. */
  source = NO_SOURCE;
  /** False when the origin had to send it, be it through a peer. */
  hit = false;
  originBytes = 0;

  answer(source: number, hit: boolean, originBytes: number): void {
    this.source = source;
    this.hit = hit;
    this.originBytes = originBytes;
  }
}

/** What the proxies hold. */
export interface Holdings {
  readonly bytesByProxy: Float64Array;
  /** Segments that no live proxy has. */
  readonly uncached: number;
}

/** How a group of proxies finds and keeps segments. */
export interface Delivery extends FailureListener {
  /** So far; undefined where storage is unlimited. */
  readonly evictions?: number;
  serve(request: SegmentRequest): void;
  holdings(): Holdings;
}
