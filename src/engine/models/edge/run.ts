import { InputError } from '../../core/input-error.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { SegmentedSite } from '../../layouts/layout.js';
import { siteOf } from '../../layouts/site.js';
import { varyPaths } from '../../network/paths.js';
import { Router } from '../../network/router.js';
import { caveats } from '../../simulation/caveats.js';
import { Scheduler } from '../../simulation/scheduler.js';
import { demandOf } from '../../workload/demand.js';
import type { Segments } from '../../workload/segments.js';
import type { RunOutput } from '../model.js';
import { Cluster } from './cluster.js';
import { Cutting } from './cutting.js';
import { Delivery } from './delivery.js';
import { assignSegments } from './directory.js';
import { checkLimits } from './limits.js';
import { methodOf, planOf } from './methods.js';
import type { EdgeMetric } from './metrics.js';
import { isPreloaded, type EdgeParams } from './params.js';
import { recipeOf } from './recipe.js';
import { Recorder } from './recorder.js';
import { report } from './report.js';
import { Simulation } from './simulation.js';
import { pathsOf, Startup } from './startup.js';

export function run(params: EdgeParams, inputs: Inputs, random: Random): RunOutput<EdgeMetric> {
  const recipe = recipeOf(params, inputs, random);
  const demand = demandOf(params, recipe, inputs, random);
  const { catalogue } = demand;
  if (params.policy.name === 'belady' && catalogue.maxLayers > 1) {
    throw InputError.at('params.policy', 'belady cannot be combined with a trace that has layers');
  }
  const viewers = demand.viewers();
  const scheduler = new Scheduler();
  const paths = pathsOf(params, catalogue.count, inputs, random);
  const bandwidths = (): Float64Array => paths?.means ?? catalogue.rates.map(() => Infinity);
  const setting = { params, demand, bandwidths, clock: scheduler };
  const cutting = new Cutting(catalogue, planOf(setting), params);
  checkLimits(params, viewers, cutting);

  const recorder = new Recorder(demand, params);
  const method = methodOf(setting, cutting);
  const cluster = new Cluster(
    params,
    method,
    { clock: scheduler, meters: recorder.meter.levels },
    random,
  );
  const router = new Router(params.routing, cluster.peers, viewers.edges, random);
  const site = (segments: Segments): SegmentedSite =>
    siteOf(demand, segments, params.proxies, recipe.playback);
  const delivery = new Delivery(
    cluster,
    cutting,
    assignSegments(params, site, cutting, cluster, random),
  );
  const varied = paths && {
    ...paths,
    connect: varyPaths(paths, params.variability ?? 'trace', inputs, random),
  };
  const startup = new Startup({ cutting, delivery }, params, varied);
  const parts = {
    scheduler,
    viewers,
    cutting,
    method,
    cluster,
    router,
    delivery,
    startup,
    recorder,
  };
  new Simulation(parts, params, random).run();

  const { metrics, details } = report(params, recorder, cluster);
  const { hitRatio = 0, segmentRequests: requests = 0, requestedBytes = 0 } = metrics;
  const requestsOf = (row: number): number =>
    cutting.segmentsUpTo(viewers.objects[row], viewers.extentOf(row));
  const cold = isPreloaded(params) ? undefined : { hitRatio, requests, requestedBytes, requestsOf };
  return { metrics, details, ...caveats(demand, { hasLoad: true, cold }) };
}
