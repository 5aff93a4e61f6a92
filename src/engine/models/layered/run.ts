import type { JsonObject } from '../../core/json.js';
import { SECONDS_PER_HOUR } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { share, sum } from '../../statistics/summary.js';
import type { Inputs } from '../../core/trace-ref.js';
import { MAX_DETAIL_ROWS, type RunOutput } from '../model.js';
import { Analysis } from './analysis.js';
import { analyticOutcome } from './analytic-outcome.js';
import type { Catalogue } from './catalogue/catalogue.js';
import { demandOf, type Demand } from './catalogue/demand.js';
import { needsSimulation } from './checks.js';
import type { LayeredMetric } from './metrics.js';
import type { Outcome } from './outcome.js';
import type { LayeredParams } from './params.js';
import { placeExhaustively } from './placement/exhaustive.js';
import { placeAsGiven } from './placement/given.js';
import { placePartially } from './placement/partial.js';
import { storedBytes, sumUncached, type Placement } from './placement/placement.js';
import { placeByShadowPrice } from './placement/shadow-price.js';
import { placeByUtility } from './placement/utility.js';
import { simulatedOutcome } from './simulation/simulated-outcome.js';

export function run(
  params: LayeredParams,
  inputs: Inputs,
  random: Random,
): RunOutput<LayeredMetric> {
  const demand = demandOf(params, inputs, random);
  // Made only if needed, so that a link too large to analyse can still be simulated.
  let made: Analysis | undefined;
  const analysis = (): Analysis => (made ??= new Analysis(demand, params));
  const placement = place(demand.catalogue, params, analysis);
  const outcome =
    params.method === 'simulation' || needsSimulation(params)
      ? simulatedOutcome(placement, demand, params, random)
      : analyticOutcome(analysis(), placement, demand, params);
  return {
    metrics: { ...commonMetrics(outcome, placement, demand, params.cacheSize), ...outcome.metrics },
    details: { ...commonDetails(outcome, placement, demand), ...outcome.details },
  };
}

function place(
  catalogue: Catalogue,
  { placement: choice, cacheSize }: LayeredParams,
  analysis: () => Analysis,
): Placement {
  switch (choice.name) {
    case 'given':
      return placeAsGiven(catalogue, cacheSize, choice);
    case 'partial':
      return placePartially(catalogue, cacheSize, choice.completeShare);
    case 'exhaustive':
      return placeExhaustively(analysis(), cacheSize);
    case 'shadow-price':
      return placeByShadowPrice(analysis(), cacheSize);
    default:
      return placeByUtility(catalogue, cacheSize, choice.name);
  }
}

function commonMetrics(
  { asked, lost, earned }: Outcome,
  placement: Placement,
  { catalogue, arrivalRate }: Demand,
  cacheSize: number,
): Outcome['metrics'] {
  const totalOf = (byStream: Float64Array): number =>
    asked.reduce((total, weight, stream) => total + weight * byStream[stream], 0);
  const requests = sum(asked);
  const perHour = (arrivalRate * SECONDS_PER_HOUR) / requests;
  const wanted = totalOf(catalogue.revenue);
  const streamBytes = sumUncached(catalogue, new Uint8Array(placement.length), catalogue.sizes);
  const missedBytes = sumUncached(catalogue, placement, catalogue.sizes);
  const cachedBytes = storedBytes(catalogue, placement);
  return {
    revenuePerHour: earned * perHour,
    revenueShare: share(earned, wanted),
    blockingProbability: sum(lost) / requests,
    servedRatio: 1 - sum(lost) / requests,
    noBlockingRevenuePerHour: wanted * perHour,
    hitRatio: totalOf(missedBytes.map((bytes) => (bytes === 0 ? 1 : 0))) / requests,
    byteHitRatio: 1 - totalOf(missedBytes) / totalOf(streamBytes),
    cacheUtilisation: Math.min(1, share(cachedBytes, cacheSize)),
    cachedBytes,
    catalogueBytes: sum(catalogue.sizes),
    arrivalRate,
  };
}

function commonDetails(
  { asked, lost }: Outcome,
  placement: Placement,
  { catalogue, unlistedRequests }: Demand,
): JsonObject {
  const { videoCount, videoOf, names } = catalogue;
  const linkRates = sumUncached(catalogue, placement, catalogue.rates);
  const streams = Math.min(catalogue.streamCount, MAX_DETAIL_ROWS);
  const cachedLayers = column(videoCount, (video) => placement[video]);
  return {
    cachedLayers,
    videos: {
      ...(names.size > 0 && {
        name: column(videoCount, (video) => names.get(video) ?? `#${video}`),
      }),
      cachedLayers,
      cachedBytes: column(videoCount, (video) =>
        Math.round(catalogue.bytesOf(video, placement[video])),
      ),
    },
    streams: {
      video: column(streams, (stream) => videoOf[stream]),
      quality: column(streams, (stream) => catalogue.qualityOf(stream)),
      linkRate: column(streams, (stream) => Math.round(linkRates[stream])),
      blockingProbability: column(streams, (stream) =>
        asked[stream] > 0 ? lost[stream] / asked[stream] : null,
      ),
    },
    ...(unlistedRequests !== undefined && { unlistedRequests }),
  };
}

function column<Value>(rows: number, valueAt: (row: number) => Value): Value[] {
  const values = new Array<Value>(rows);
  for (let row = 0; row < rows; row++) values[row] = valueAt(row);
  return values;
}
