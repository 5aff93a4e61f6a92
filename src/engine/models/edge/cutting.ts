import type { CachedLayers } from '../../policies/layers/placement.js';
import { NONE } from '../../structures/index-list.js';
import type { Catalogue } from '../../workload/catalogue.js';
import { segmentClips, segmentCount, type Segments } from '../../workload/segments.js';
import { familyOf, segmentSizeOf, type EdgeParams } from './params.js';

/** What may be cached of each video. Where a field is left out, all of it may. */
export interface Plan {
  /** Bytes of all layers, from the start. */
  readonly prefixes?: Float64Array;
  readonly cachedLayers?: CachedLayers;
}

/**
 * How videos are cut into the segments that viewers ask for, one after the other. A whole video is
 * one segment, and a prefix and its remainder are two. Places within a video are in bytes of all its
 * layers. What a cache holds is a piece: one layer of one segment.
 */
export class Cutting {
  readonly pieceCount: number;
  /** Present where there is a segment size. */
  readonly segments?: Segments;
  /** As in `replay`, a whole object from a log is as large as the request that fetches it. */
  private readonly followsRequests: boolean;

  constructor(
    readonly catalogue: Catalogue,
    private readonly plan: Plan,
    params: EdgeParams,
  ) {
    const segmentSize = segmentSizeOf(params);
    this.segments = segmentSize ? segmentClips(catalogue.sizes, segmentSize) : undefined;
    this.pieceCount = (this.segments ?? catalogue).sizes.length * catalogue.maxLayers;
    this.followsRequests =
      !!params.workload.trace && !segmentSize && !params.prefix && familyOf(params) === 'eviction';
  }

  /** How many segments a viewer asks for who plays this far. */
  segmentsUpTo(video: number, extent: number): number {
    if (this.segments) return segmentCount(extent, this.segments.segmentSize);
    const prefix = this.prefixOf(video);
    return prefix > 0 && extent > prefix ? 2 : 1;
  }

  /** Where the segment at `position`, which starts at 0, ends for a viewer who plays to `extent`. */
  endOf(video: number, position: number, extent: number): number {
    if (this.followsRequests) return extent;
    const size = this.catalogue.sizes[video];
    if (this.segments) return Math.min(size, (position + 1) * this.segments.segmentSize);
    return position === 0 ? Math.min(size, this.prefixOf(video) || size) : size;
  }

  /** The number of a segment among those of all videos. */
  segmentOf(video: number, position: number): number {
    return this.segments ? this.segments.starts[video] + position : video;
  }

  /** NONE if it may not be cached. Those of one layer of a video follow each other. */
  pieceOf(video: number, position: number, layer: number): number {
    const { segments, plan, catalogue } = this;
    if (plan.cachedLayers && layer >= plan.cachedLayers[video]) return NONE;
    if (plan.prefixes && position >= this.segmentsInPrefix(video)) return NONE;
    if (!segments) return video * catalogue.maxLayers + layer;
    const first = segments.starts[video];
    return first * catalogue.maxLayers + layer * (segments.starts[video + 1] - first) + position;
  }

  /** Visits every piece of a segment that may be cached, with its bytes. */
  eachPiece(video: number, position: number, visit: (piece: number, bytes: number) => void): void {
    const { layers, rate } = this.catalogue.encodingOf(video);
    const { segments } = this;
    const bytes =
      segments?.sizes[this.segmentOf(video, position)] ??
      this.endOf(video, 0, this.catalogue.sizes[video]);
    layers.forEach(({ meanRate }, layer) => {
      const piece = this.pieceOf(video, position, layer);
      if (piece !== NONE) visit(piece, bytes * (meanRate / rate));
    });
  }

  /** The same over all videos. */
  everyPiece(visit: (piece: number, bytes: number) => void): void {
    for (let video = 0; video < this.catalogue.count; video++) {
      for (let position = 0; position < this.storableSegments(video); position++)
        this.eachPiece(video, position, visit);
    }
  }

  /** The pieces as segments of their own, whose clips are the layers: `video * maxLayers + layer`. */
  pieces(): Segments {
    const { count, maxLayers } = this.catalogue;
    const starts = new Int32Array(count * maxLayers + 1);
    const clipOf = new Int32Array(this.pieceCount);
    const clipSizes = new Float64Array(count * maxLayers);
    clipSizes.forEach((_, clip) => {
      starts[clip + 1] = starts[clip] + this.storableSegments(Math.floor(clip / maxLayers));
      clipOf.fill(clip, starts[clip], starts[clip + 1]);
    });
    const sizes = new Float64Array(this.pieceCount);
    this.everyPiece((piece, bytes) => (clipSizes[clipOf[piece]] += sizes[piece] = bytes));
    return {
      segmentSize: this.segments?.segmentSize ?? Infinity,
      clipSizes,
      starts,
      clipOf,
      sizes,
    };
  }

  private storableSegments(video: number): number {
    return this.segments ? this.segments.starts[video + 1] - this.segments.starts[video] : 1;
  }

  private segmentsInPrefix(video: number): number {
    const prefix = this.prefixOf(video);
    return prefix === 0 ? 0 : this.segmentsUpTo(video, prefix);
  }

  private prefixOf(video: number): number {
    return this.plan.prefixes?.[video] ?? Infinity;
  }
}
