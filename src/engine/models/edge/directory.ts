import type { Random } from '../../core/random.js';
import { planLayout } from '../../layouts/registry.js';
import type { SegmentMap } from '../../layouts/segment-map.js';
import type { Cluster } from './cluster.js';
import type { Cutting } from './cutting.js';
import type { Demand } from './demand.js';
import { isPreloaded, type EdgeParams } from './params.js';

/** Which proxies may hold a segment. */
export interface Directory {
  belongsAt(segment: number, proxy: number): boolean;
  /** Writes those that other proxies may ask for it to the start of `into`; returns how many. */
  keepers(segment: number, into: Int32Array): number;
}

/** Also fills the caches, if they are to start with their segments. */
export function createDirectory(
  params: EdgeParams,
  demand: Demand,
  cutting: Cutting,
  cluster: Cluster,
  random: Random,
): Directory {
  const { layout, proxies } = params;
  const { segments } = cutting;
  if (layout.name === 'siblings') {
    const everyone = new Int32Array(proxies).map((_, proxy) => proxy);
    return { belongsAt: () => true, keepers: (_, into) => (into.set(everyone), proxies) };
  }
  if (layout.name === 'standalone' || !segments) return { belongsAt: () => true, keepers: () => 0 };

  const { segmentSize, clipSizes } = segments;
  const site = { proxies, segmentSize, clipSizes, segments, ...demand.forecast(segments) };
  const { copies, placement } = planLayout(layout, site);
  const map = placement.draw(copies, proxies, random.stream('layout'));
  if (isPreloaded(params)) preload(map);
  return {
    belongsAt: (segment, proxy) => map.has(segment, proxy),
    keepers: (segment, into) => map.holders(segment, into),
  };

  function preload(assigned: SegmentMap): void {
    const { clipOf, starts, sizes } = site.segments;
    assigned.forEach((segment, proxy) => {
      const video = clipOf[segment];
      if (!cutting.isCacheable(video, segment - starts[video])) return;
      demand.catalogue.encodingOf(video).layers.forEach(({ share }, layer) => {
        cluster.proxies[proxy].store.offer(cutting.pieceOf(segment, layer), sizes[segment] * share);
      });
    });
  }
}
