import { SECONDS_PER_HOUR } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { share, sum } from '../../statistics/summary.js';
import type { Inputs } from '../../core/trace-ref.js';
import { createEstimator } from '../../network/bandwidth-estimator.js';
import { FITTED_BANDWIDTH } from '../../network/path-schema.js';
import { drawPaths, varyPaths } from '../../network/paths.js';
import {
  drawArrivals,
  loggedArrivalRate,
  loggedRequests,
  timeSpan,
} from '../../workload/requests.js';
import { measuredWindow } from '../../workload/warmup.js';
import type { RunOutput } from '../model.js';
import { analyse } from './analyse.js';
import {
  catalogueOfLog,
  listedCatalogue,
  syntheticCatalogue,
  type Catalogue,
} from './catalogue.js';
import { describeVideos, unusedSettings } from './details.js';
import type { Metric, Service } from './metrics.js';
import { onlineCache } from './online-cache.js';
import { hasTracedPath, type Params } from './params.js';
import { simulate, type Simulation } from './simulate.js';
import { fillStatically } from './static-fill.js';

export function run(params: Params, inputs: Inputs, random: Random): RunOutput<Metric> {
  const { method, layers, videos, bandwidth = FITTED_BANDWIDTH } = params;
  const { catalogue, arrivalRate, loadArrivals } = loadDemand(params, inputs, random);
  const videoCount = catalogue.sizes.length;
  const paths = drawPaths({ videoCount, bandwidth, videos }, inputs, random);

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
    details: { notes: unusedSettings(params), ...describeVideos(catalogue, paths.means, prefixes) },
  });

  if (method === 'analytic') {
    const sigma = typeof params.variability === 'number' ? params.variability : 0;
    return report(analyse({ catalogue, prefixes, bandwidths: paths.means, sigma, layers }));
  }

  const arrivals = loadArrivals();
  const requests = arrivals.objects.length;
  const { variability = hasTracedPath(params) ? 'trace' : 0 } = params;
  const warmup = measuredWindow(params.warmup ?? Math.floor(requests / 2), arrivals).firstRow;
  const connect = varyPaths(paths, variability, inputs, random);
  const { service, overTime } = simulate({ catalogue, arrivals, cache, connect, warmup, layers });
  const { metrics, details } = report(service, requests - warmup);
  return { metrics, details: { ...details, overTime } };
}

interface Demand {
  readonly catalogue: Catalogue;
  /** Requests a second; unknown for a log in which no time passes. */
  readonly arrivalRate?: number;
  readonly loadArrivals: () => Simulation['arrivals'];
}

function loadDemand(params: Params, inputs: Inputs, random: Random): Demand {
  const { workload, videos } = params;
  if (workload.trace) {
    const log = loggedRequests(workload, inputs);
    return {
      catalogue: catalogueOfLog(log, params, random),
      arrivalRate: workload.arrivalRate ?? (timeSpan(log) > 0 ? loggedArrivalRate(log) : undefined),
      loadArrivals: () => log,
    };
  }
  const catalogue = videos
    ? listedCatalogue(videos, params, inputs)
    : syntheticCatalogue(workload, params, random);
  return {
    catalogue,
    arrivalRate: workload.arrivalRate,
    loadArrivals: () => drawArrivals(catalogue.popularity, workload, random),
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
