import { formatValue } from '../../core/format.js';
import { LimitError } from '../../core/input-error.js';
import { LOCAL, ORIGIN } from '../../network/latency.js';
import { NONE } from '../../structures/index-list.js';
import type { Encoding, Layer } from '../../workload/layers.js';

/** The memory for all streams, and about what one takes beside each of its legs, in bytes. */
const POOL_BYTES = 400e6;
const STREAM_BYTES = 300;
const LEG_BYTES = 100;

/** What a stream found no room on. */
export const OBSTACLES = ['originLink', 'disk', 'peerLink', 'accessLink', 'outage'] as const;
export type Obstacle = (typeof OBSTACLES)[number];

/** The way by which one layer of the present segment reaches the viewer's proxy. */
export class Leg {
  layer!: Layer;
  /** The layer's share of the video's bytes. */
  share = 1;
  /** NONE if it may not be cached. */
  piece = NONE;
  source = ORIGIN;
  /** The other proxy that sends it, from its cache or on its way from the origin. */
  peer = NONE;
  /** The stripe group that reads it, at the peer if there is one. */
  readGroup = NONE;
  /** The proxy and the stripe group that write it to cache as it passes. */
  writer = NONE;
  writeGroup = NONE;
  /** What to blame if it needs the origin and there is no room: the link, unless it is cached. */
  obstacle: Obstacle = 'originLink';
}

/** One viewer. Places within its video are in bytes of all layers. */
export class Stream {
  /**
   * `filling`: the viewer has stopped, and the rest of a segment is on its way into a cache.
   * `cut`: a failure has moved the viewer to another stream, and this one only awaits its event.
   */
  state: 'idle' | 'waiting' | 'playing' | 'filling' | 'cut' = 'idle';
  row = 0;
  /** The meter's slots for its arrival, and for its request for the present segment. */
  slot = 0;
  segmentSlot = 0;
  video = 0;
  encoding!: Encoding;
  /** Where the viewer will stop, and in which segment. */
  extent = 0;
  lastPosition = 0;
  askedQuality = 1;
  quality = 1;
  home = NONE;
  hasStarted = false;
  startedAt = 0;
  /** Whether it began with no wait but the latency. */
  isImmediate = false;
  hasQueued = false;
  /** The present segment, from 0, and whether a failure has already cut it once. */
  position = 0;
  isResumed = false;
  segmentEnd = 0;
  /** The stretch of it that is playing, and since when it has played or waited. */
  from = 0;
  to = 0;
  since = 0;
  obstacle: Obstacle = 'originLink';
  /** Only the first `legCount` are in use. */
  readonly legs: Leg[] = [];
  legCount = 0;

  constructor(readonly id: number) {}
}

/** Hands out streams, and uses them again once they are over. */
export class StreamPool {
  readonly streams: Stream[] = [];
  private readonly spare: Stream[] = [];

  constructor(private readonly maxLayers: number) {}

  take(): Stream {
    return this.spare.pop() ?? this.grow();
  }

  /** A stream for the same viewer, to resume the segment in which this one was cut. */
  successorOf(stream: Stream): Stream {
    const { id, legs, ...viewer } = stream;
    return Object.assign(this.take(), viewer, { isResumed: true });
  }

  release(stream: Stream): void {
    stream.state = 'idle';
    this.spare.push(stream);
  }

  private grow(): Stream {
    const most = Math.floor(POOL_BYTES / (STREAM_BYTES + LEG_BYTES * this.maxLayers));
    if (this.streams.length >= most) {
      const message = `has over ${formatValue(most)} viewers at once; lower its arrivalRate`;
      throw LimitError.at('params.workload', message);
    }
    const stream = new Stream(this.streams.length);
    while (stream.legs.length < this.maxLayers) stream.legs.push(new Leg());
    this.streams.push(stream);
    return stream;
  }
}

/** A segment is as far away as the furthest of its layers. */
export function furthestSource({ legs, legCount }: Stream): number {
  let source = LOCAL;
  for (let i = 0; i < legCount; i++) source = Math.max(source, legs[i].source);
  return source;
}
