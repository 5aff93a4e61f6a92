import type { JsonObject } from '../../core/json.js';
import { SECONDS_PER_HOUR } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import { Analysis } from '../../policies/layers/analysis.js';
import { place } from '../../policies/layers/choices.js';
import { storedBytes, sumUncached } from '../../policies/layers/placement.js';
import { streamTableOf } from '../../policies/layers/stream-table.js';
import { share, sum } from '../../statistics/summary.js';
import { demandOf, requiredArrivalRate } from '../../workload/demand.js';
import { column, MAX_DETAIL_ROWS, type RunOutput } from '../model.js';
import { analyticOutcome } from './analytic-outcome.js';
import { recipeOf } from './catalogue/recipe.js';
import { needsSimulation } from './checks.js';
import type { LayeredMetric } from './metrics.js';
import type { Offering, Outcome } from './outcome.js';
import type { LayeredParams } from './params.js';
import { simulatedOutcome } from './simulation/simulated-outcome.js';

export function run(
  params: LayeredParams,
  inputs: Inputs,
  random: Random,
): RunOutput<LayeredMetric> {
  const demand = demandOf(params, recipeOf(params, inputs, random), inputs, random);
  const arrivalRate = requiredArrivalRate(demand);
  const table = streamTableOf(demand, params);
  // Made only if needed, so that a link too large to analyse can still be simulated.
  let made: Analysis | undefined;
  const analysis = (): Analysis => (made ??= new Analysis(table, arrivalRate, params));
  const placement = place(table, params.cacheSize, params.placement, analysis, 'params.placement');
  const plan = { table, placement, arrivalRate };
  const outcome =
    params.method === 'simulation' || needsSimulation(params)
      ? simulatedOutcome(plan, demand.viewers(), params, random)
      : analyticOutcome(plan, analysis(), params);
  const { unlistedRequests } = demand;
  return {
    metrics: { ...commonMetrics(outcome, plan, params.cacheSize), ...outcome.metrics },
    details: {
      ...commonDetails(outcome, plan),
      ...(unlistedRequests !== undefined && { unlistedRequests }),
      ...outcome.details,
    },
    warnings: [...demand.warnings, ...(outcome.warnings ?? [])],
  };
}

function commonMetrics(
  { asked, lost, earned }: Outcome,
  { table, placement, arrivalRate }: Offering,
  cacheSize: number,
): Outcome['metrics'] {
  const totalOf = (byStream: Float64Array): number =>
    asked.reduce((total, weight, stream) => total + weight * byStream[stream], 0);
  const requests = sum(asked);
  const perHour = (arrivalRate * SECONDS_PER_HOUR) / requests;
  const wanted = totalOf(table.revenue);
  const streamBytes = sumUncached(table, new Uint8Array(placement.length), table.sizes);
  const missedBytes = sumUncached(table, placement, table.sizes);
  const cachedBytes = storedBytes(table, placement);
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
    catalogueBytes: sum(table.sizes),
    arrivalRate,
  };
}

function commonDetails({ asked, lost }: Outcome, { table, placement }: Offering): JsonObject {
  const { videoCount, videoOf } = table;
  const { nameOf } = table.catalogue;
  const linkRates = sumUncached(table, placement, table.rates);
  const streams = Math.min(table.streamCount, MAX_DETAIL_ROWS);
  const cachedLayers = column(videoCount, (video) => placement[video]);
  return {
    cachedLayers,
    videos: {
      ...(nameOf && { name: column(videoCount, nameOf) }),
      cachedLayers,
      cachedBytes: column(videoCount, (video) =>
        Math.round(table.bytesOf(video, placement[video])),
      ),
    },
    streams: {
      video: column(streams, (stream) => videoOf[stream]),
      quality: column(streams, (stream) => table.qualityOf(stream)),
      linkRate: column(streams, (stream) => Math.round(linkRates[stream])),
      blockingProbability: column(streams, (stream) =>
        asked[stream] > 0 ? lost[stream] / asked[stream] : null,
      ),
    },
  };
}
