import type { JsonObject } from '../../core/json.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import { keepsPrefixes } from '../../policies/prefixes/rules.js';
import { rankDescending } from '../../structures/order.js';
import type { Catalogue } from '../../workload/catalogue.js';
import { column, MAX_DETAIL_ROWS } from '../model.js';
import { hasTracedPath, type Params } from './params.js';

/** A row for each video. Where they are too many, for those with the largest prefixes. */
export function describeVideos(
  { sizes, rates, nameOf }: Catalogue,
  bandwidths: Float64Array,
  prefixes: Float64Array,
): JsonObject {
  let videos = column(prefixes.length, (video) => video);
  let cachedVideosLeftOut: number | undefined;
  if (videos.length > MAX_DETAIL_ROWS) {
    const cached = videos.filter((video) => prefixes[video] > 0);
    const order = rankDescending(cached.map((video) => prefixes[video]));
    videos = Array.from(order.subarray(0, MAX_DETAIL_ROWS), (row) => cached[row]);
    cachedVideosLeftOut = cached.length - videos.length;
  }
  return {
    videos: {
      index: videos,
      name: nameOf && videos.map(nameOf),
      size: videos.map((video) => sizes[video]),
      rate: videos.map((video) => rates[video]),
      bandwidth: videos.map((video) => bandwidths[video]),
      cachedBytes: videos.map((video) => prefixes[video]),
      cachedSeconds: videos.map((video) => (prefixes[video] * BITS_PER_BYTE) / rates[video]),
    },
    cachedVideosLeftOut,
  };
}

/**
 * The settings that had no effect. They are not refused, because a sweep over `policy` or `method`
 * has to carry them past the points that do not need them.
 */
export function unusedSettings(params: Params): string[] | undefined {
  const { name } = params.policy;
  const notes = [];
  if (params.bandwidthFactor !== 1 && !keepsPrefixes(name)) {
    notes.push(`bandwidthFactor has no effect on ${name}, which keeps whole videos`);
  }
  if (params.estimator.name !== 'mean' && ['if', 'lru', 'optimal-value'].includes(name)) {
    notes.push(`estimator has no effect on ${name}, which does not measure bandwidth`);
  }
  if (params.fill === 'on-demand' && name === 'optimal-value') {
    notes.push('fill has no effect on optimal-value, which is always preloaded');
  }
  if (params.method === 'analytic' && params.warmup !== undefined) {
    notes.push('warmup has no effect on method analytic');
  }
  if (params.method === 'analytic' && hasTracedPath(params)) {
    notes.push('method analytic takes only the mean of each bandwidth trace');
  }
  return notes.length > 0 ? notes : undefined;
}
