import { formatValue } from '../../core/format.js';
import { LimitError } from '../../core/input-error.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { SegmentedSite } from '../../layouts/layout.js';
import { segmentDemand, siteOf } from '../../layouts/site.js';
import { sum } from '../../statistics/summary.js';
import { listedVideos, loggedVideos } from '../../workload/catalogue.js';
import { demandOf, type Demand, type Recipe } from '../../workload/demand.js';
import { constantLayer } from '../../workload/layers.js';
import { drawObjectSizes } from '../../workload/object-sizes.js';
import { createPlayback, DEFAULT_PLAYBACK } from '../../workload/playback.js';
import { segmentClips } from '../../workload/segments.js';
import { listedWeights } from '../../workload/video-list.js';
import { measuredWindow } from '../../workload/warmup.js';
import { PAPER, type ClusterParams } from './params.js';

export const MAX_VIEWERS = 20_000_000;
const MAX_SEGMENT_REQUESTS = 2e9;

/** The clips in segments, and who watches how much of them. */
export interface Audience extends Demand {
  readonly site: SegmentedSite;
  /** What each measured viewer asks of each segment. A log's warm-up sets it apart from `site`. */
  readonly measuredDemand: Float64Array;
}

export function createAudience(params: ClusterParams, inputs: Inputs, random: Random): Audience {
  const { proxies, segmentSize, videos, objectSize, objectRate = PAPER.objectRate } = params;
  const habits = params.playback ?? (params.workload.trace ? undefined : DEFAULT_PLAYBACK);
  const playback = habits && createPlayback(habits, segmentSize);
  const recipe: Recipe = {
    describe: (objects) =>
      videos
        ? listedVideos(videos, ({ rate }) => [constantLayer(rate)])
        : {
            sizes: drawObjectSizes(objects, objectSize, random),
            rates: new Float64Array(objects).fill(objectRate),
          },
    recognise: (log) => loggedVideos(log, objectRate),
    weights: listedWeights(videos),
    arrivalRate: () => proxies * PAPER.arrivalRatePerProxy,
    playback,
  };
  const demand = demandOf(params, recipe, inputs, random);
  const segments = segmentClips(demand.catalogue.sizes, segmentSize);
  const site = siteOf(demand, segments, proxies, playback);
  const firstRow = demand.log ? measuredWindow(params.warmup, demand.log).firstRow : 0;
  const measuredDemand =
    firstRow === 0 ? site.demand : segmentDemand(demand, segments, playback, firstRow);
  return { ...demand, site, measuredDemand };
}

export function checkWork({ requests, site }: Audience): void {
  const most = Math.min(MAX_VIEWERS, Math.floor(MAX_SEGMENT_REQUESTS / sum(site.demand)));
  if (requests <= most) return;
  throw LimitError.at(
    'params.workload.requests',
    `must be at most ${formatValue(most)} here: a simulation takes up to ` +
      `${formatValue(MAX_VIEWERS)} viewers and ${formatValue(MAX_SEGMENT_REQUESTS)} segment requests`,
  );
}
