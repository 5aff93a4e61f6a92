import type { SegmentMap } from '../../layouts/segment-map.js';
import type { Peers } from '../../network/peers.js';
import type { FiniteStorage } from '../../policies/segments/finite-storage.js';
import type { Segments } from '../../workload/segments.js';
import { FROM_ORIGIN, type Delivery, type Holdings, type SegmentRequest } from './delivery.js';

export interface CooperativeParts {
  readonly segments: Segments;
  /** Where the layout wants each segment. */
  readonly potential: SegmentMap;
  /** Where each segment is. */
  readonly actual: SegmentMap;
  readonly peers: Peers;
  /** Without it, there is room for everything. */
  readonly storage?: FiniteStorage;
}

/** The cluster of section 3, in which every proxy knows both maps at every moment. */
export class CooperativeCluster implements Delivery {
  constructor(private readonly parts: CooperativeParts) {}

  get evictions(): number | undefined {
    return this.parts.storage?.evictions;
  }

  serve(request: SegmentRequest): void {
    const { segments, potential, actual, storage } = this.parts;
    const { home, segment, time } = request;
    storage?.noteRequest(segment, time);
    if (actual.has(segment, home)) {
      storage?.noteHit(home, segment);
      return request.answer(home, true, 0);
    }

    const belongsHere = potential.has(segment, home);
    const holder = this.findPeer(actual, request);
    if (holder !== FROM_ORIGIN) {
      storage?.noteHit(holder, segment);
      if (belongsHere) this.store(home, request);
      return request.answer(holder, true, 0);
    }

    // Nobody has it. It comes from the origin through a proxy that should keep it, if one is up.
    const keeper = belongsHere ? home : this.findPeer(potential, request);
    if (keeper !== FROM_ORIGIN) this.store(keeper, request);
    request.answer(belongsHere ? FROM_ORIGIN : keeper, false, segments.sizes[segment]);
  }

  onFail(proxy: number, losesData: boolean): void {
    if (!losesData) return;
    this.parts.actual.clearProxy(proxy);
    this.parts.storage?.reset(proxy);
  }

  holdings(): Holdings {
    const { actual, segments, peers } = this.parts;
    const bytesByProxy = new Float64Array(actual.proxies);
    const cached = new Uint8Array(actual.segments);
    actual.forEach((segment, proxy) => {
      bytesByProxy[proxy] += segments.sizes[segment];
      if (peers.schedule.isUp(proxy)) cached[segment] = 1;
    });
    return { bytesByProxy, uncached: cached.reduce((left, one) => left - one, cached.length) };
  }

  /** A live proxy that `map` lists for the segment: the current source if it will do. */
  private findPeer(map: SegmentMap, { segment, previous }: SegmentRequest): number {
    const { peers } = this.parts;
    const isStill = previous >= 0 && map.has(segment, previous) && peers.schedule.isUp(previous);
    return isStill ? previous : peers.find(map, segment);
  }

  private store(proxy: number, { segment, time }: SegmentRequest): void {
    const { actual, storage } = this.parts;
    if (storage) storage.offer(proxy, segment, time);
    else actual.add(segment, proxy);
  }
}
