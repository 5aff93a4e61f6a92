import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import { ORIGIN } from '../../network/latency.js';
import { drawPaths, type Connect, type Paths } from '../../network/paths.js';
import type { Cutting } from './cutting.js';
import type { Delivery } from './delivery.js';
import type { EdgeParams } from './params.js';
import { furthestSource, type Stream } from './stream.js';

/** The paths from the origins, if the scenario gives any. */
export function pathsOf(
  { bandwidth, videos }: EdgeParams,
  videoCount: number,
  inputs: Inputs,
  random: Random,
): Paths | undefined {
  if (bandwidth === undefined && !videos?.some((video) => video.bandwidth !== undefined))
    return undefined;
  return drawPaths({ videoCount, bandwidth: bandwidth ?? Infinity, videos }, inputs, random);
}

/** How long a viewer who has been admitted waits for the picture. */
export class Startup {
  /** By source. */
  private readonly latencies: number[];

  constructor(
    private readonly parts: { readonly cutting: Cutting; readonly delivery: Delivery },
    { latency }: EdgeParams,
    private readonly paths?: { readonly means: Float64Array; readonly connect: Connect },
  ) {
    this.latencies = [latency.local, latency.remote, latency.origin];
  }

  latency(stream: Stream): number {
    return this.latencies[furthestSource(stream)];
  }

  /** Joint delivery: the cached start plays while the origin sends the rest as fast as it can. */
  bufferingTime(stream: Stream, now: number): number {
    const { paths } = this;
    const { video, encoding, quality } = stream;
    if (!paths || paths.means[video] === Infinity) return 0;
    // Connecting draws, so every viewer does it, whatever is cached.
    const connection = paths.connect(video, now);
    const size = this.parts.cutting.catalogue.sizes[video];
    let missing = 0;
    for (let layer = 0; layer < quality; layer++) {
      missing += (size - this.cachedStart(stream, layer)) * stream.legs[layer].share;
    }
    if (missing === 0) return 0;
    const share = encoding.shareAt(quality);
    const inHand = Math.max(0, size * share - missing);
    return connection.startupDelay(size * share, encoding.rate * share, inHand);
  }

  /** How far into the video the cluster can play one layer. */
  private cachedStart(stream: Stream, layer: number): number {
    if (stream.legs[layer].source === ORIGIN) return 0;
    const { cutting, delivery } = this.parts;
    const { video } = stream;
    const size = cutting.catalogue.sizes[video];
    const segments = cutting.segmentsUpTo(video, size);
    let cached = 1;
    while (cached < segments && delivery.isCached(stream, cached, layer)) cached++;
    return cached === segments ? size : cutting.endOf(video, cached - 1, size);
  }
}
