import type { Random } from '../../core/random.js';
import type { SegmentedSite } from '../../layouts/layout.js';
import { planLayout } from '../../layouts/registry.js';
import type { Directory } from '../../network/peers.js';
import type { Segments } from '../../workload/segments.js';
import type { Cluster } from './cluster.js';
import type { Cutting } from './cutting.js';
import { assignsSegments, isPreloaded, type EdgeParams } from './params.js';

/** Which proxies may hold a segment. Those that it lists are asked by the others. */
export interface Assignment extends Directory {
  has(segment: number, proxy: number): boolean;
}

/** Also fills the caches, if they are to start with what is planned for them. */
export function assignSegments(
  params: EdgeParams,
  site: (segments: Segments) => SegmentedSite,
  cutting: Cutting,
  { proxies }: Cluster,
  random: Random,
): Assignment {
  const { layout } = params;
  const { segments } = cutting;
  const storeAt = (proxy: number) => (piece: number, bytes: number) =>
    proxies[proxy].store.offer(piece, bytes);
  if (segments && assignsSegments(params)) {
    const { copies, placement } = planLayout(layout, site(segments));
    const map = placement.draw(copies, proxies.length, random.stream('layout'));
    if (!isPreloaded(params)) return map;
    map.forEach((segment, proxy) => {
      const video = segments.clipOf[segment];
      cutting.eachPiece(video, segment - segments.starts[video], storeAt(proxy));
    });
    return map;
  }
  if (isPreloaded(params)) proxies.forEach((_, proxy) => cutting.everyPiece(storeAt(proxy)));
  const asked = Int32Array.from(layout.name === 'siblings' ? proxies.keys() : []);
  return {
    has: () => true,
    holders: (_, into) => (asked.length > 0 && into.set(asked), asked.length),
  };
}
