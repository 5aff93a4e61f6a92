import type { Demand } from '../workload/demand.js';
import type { Playback } from '../workload/playback.js';
import { normalise, requestCounts } from '../workload/popularity.js';
import { mapSegments, segmentCount, type Segments } from '../workload/segments.js';
import type { SegmentedSite } from './layout.js';

/** What a layout is planned from. Without `playback`, viewers play the logged bytes, or to the end. */
export function siteOf(
  demand: Demand,
  segments: Segments,
  proxies: number,
  playback?: Playback,
): SegmentedSite {
  const { segmentSize, clipSizes } = segments;
  const { popularity } = demand.catalogue;
  return {
    proxies,
    segmentSize,
    clipSizes,
    popularity,
    segments,
    demand: segmentDemand(demand, segments, playback),
  };
}

/** For each segment, the chance that a viewer asks for it. Of a log, from `firstRow` on. */
export function segmentDemand(
  demand: Demand,
  segments: Segments,
  playback?: Playback,
  firstRow = 0,
): Float64Array {
  const { catalogue, log } = demand;
  const tail = log && { ...log, objects: log.objects.subarray(firstRow) };
  if (tail && !playback) {
    const viewers = demand.viewers();
    return measuredDemand(segments, tail.objects, (row) => viewers.extentOf(firstRow + row));
  }
  const popularity = tail ? normalise(requestCounts(tail)) : catalogue.popularity;
  return expectedDemand(segments, popularity, playback);
}

export function expectedDemand(
  segments: Segments,
  popularity: Float64Array,
  playback?: Playback,
): Float64Array {
  return mapSegments(
    segments,
    (clip, position) =>
      popularity[clip] * (playback?.reach(segments.clipSizes[clip], position) ?? 1),
  );
}

export function measuredDemand(
  { starts, clipOf, segmentSize }: Segments,
  clips: Int32Array,
  bytesPlayed: (row: number) => number,
): Float64Array {
  const viewers = new Float64Array(clipOf.length);
  clips.forEach(
    (clip, row) => viewers[starts[clip] + segmentCount(bytesPlayed(row), segmentSize) - 1]++,
  );
  for (let segment = viewers.length - 2; segment >= 0; segment--) {
    if (clipOf[segment] === clipOf[segment + 1]) viewers[segment] += viewers[segment + 1];
  }
  return viewers.map((count) => count / clips.length);
}
