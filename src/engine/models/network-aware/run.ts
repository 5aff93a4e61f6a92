import { SECONDS_PER_HOUR } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import { createEstimator } from '../../network/bandwidth-estimator.js';
import { FITTED_BANDWIDTH } from '../../network/path-schema.js';
import { drawPaths, varyPaths } from '../../network/paths.js';
import { fillStatically } from '../../policies/prefixes/static-fill.js';
import { caveats } from '../../simulation/caveats.js';
import { share, sum } from '../../statistics/summary.js';
import { demandOf } from '../../workload/demand.js';
import type { RunOutput } from '../model.js';
import { analyse } from './analyse.js';
import { describeVideos, unusedSettings } from './details.js';
import type { Metric, Service } from './metrics.js';
import { onlineCache } from './online-cache.js';
import { hasTracedPath, type Params } from './params.js';
import { recipeOf } from './recipe.js';
import { simulate } from './simulate.js';

export function run(params: Params, inputs: Inputs, random: Random): RunOutput<Metric> {
  const { method, layers, videos, bandwidth = FITTED_BANDWIDTH } = params;
  const demand = demandOf(params, recipeOf(params, inputs, random), inputs, random);
  const { catalogue, arrivalRate } = demand;
  const paths = drawPaths({ videoCount: catalogue.count, bandwidth, videos }, inputs, random);

  const policy = params.policy.name;
  const isStatic =
    method === 'analytic' || params.fill === 'preloaded' || policy === 'optimal-value';
  const fill =
    isStatic && policy !== 'lru'
      ? fillStatically(policy, params, catalogue, paths.means)
      : undefined;
  const cache =
    fill ?? onlineCache(params, catalogue, createEstimator(params.estimator, paths, random));
  const { prefixes } = cache;

  const report = (service: Service, requests?: number): RunOutput<Metric> => ({
    metrics: {
      ...serviceMetrics(service, arrivalRate, requests),
      optimalityGap: fill?.optimalityGap,
      cacheUtilisation: Math.min(1, share(sum(prefixes), params.cacheSize)),
    },
    warnings: demand.warnings,
    details: { notes: unusedSettings(params), ...describeVideos(catalogue, paths.means, prefixes) },
  });

  if (method === 'analytic') {
    const sigma = typeof params.variability === 'number' ? params.variability : 0;
    return report(analyse({ catalogue, prefixes, bandwidths: paths.means, sigma, layers }));
  }

  const viewers = demand.viewers();
  const { variability = hasTracedPath(params) ? 'trace' : 0 } = params;
  const connect = varyPaths(paths, variability, inputs, random);
  const { service, totals, overTime } = simulate({ catalogue, viewers, cache, connect, layers });
  const { metrics, details } = report(service, totals.requests);
  const cold = fill ? undefined : { ...totals, hitRatio: service.hitRatio };
  return {
    metrics,
    details: { ...details, overTime },
    ...caveats(demand, { hasLoad: false, cold }),
  };
}

function serviceMetrics(
  { value, addedValue, ...service }: Service,
  arrivalRate?: number,
  requests?: number,
): RunOutput<Metric>['metrics'] {
  return {
    ...service,
    revenuePerHour: arrivalRate && value * arrivalRate * SECONDS_PER_HOUR,
    addedRevenuePerHour: arrivalRate && addedValue * arrivalRate * SECONDS_PER_HOUR,
    totalRevenue: requests && value * requests,
    totalAddedRevenue: requests && addedValue * requests,
    requests,
  };
}
