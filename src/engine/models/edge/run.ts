import { InputError } from '../../core/input-error.js';
import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import { coldStart } from '../../workload/cold-start.js';
import { partialLog } from '../../workload/requests.js';
import { shortRun } from '../../workload/warmup.js';
import type { RunOutput } from '../model.js';
import { Cluster } from './cluster.js';
import { Cutting } from './cutting.js';
import { Delivery } from './delivery.js';
import { createDemand } from './demand.js';
import { createDirectory } from './directory.js';
import { checkLimits } from './limits.js';
import { Meter } from './meter.js';
import type { EdgeMetric } from './metrics.js';
import { isPreloaded, type EdgeParams } from './params.js';
import { report } from './report.js';
import { Router } from './router.js';
import { Simulation, type Parts } from './simulation.js';
import { Startup } from './startup.js';
import { Clock } from './stream.js';

export function run(params: EdgeParams, inputs: Inputs, random: Random): RunOutput<EdgeMetric> {
  const parts = assemble(params, inputs, random);
  new Simulation(parts, params, random).run();
  const output = report(params, parts.meter, parts.cluster);
  const { demand, cutting, meter } = parts;
  const { objects, extents, qualities, catalogue } = demand;
  const { hitRatio = 0, segmentRequests = 0, requestedBytes = 0 } = output.metrics;
  const cold = isPreloaded(params)
    ? undefined
    : coldStart(demand, meter.window.firstRow, {
        ...{ hitRatio, requests: segmentRequests, requestedBytes },
        requestsOf: (row) => cutting.segmentsUpTo(objects[row], extents[row]),
        bytesOf: (row) =>
          extents[row] * catalogue.encodingOf(objects[row]).shareAt(qualities?.[row] ?? 1),
      });
  const secondsOf = (row: number): number =>
    (extents[row] * BITS_PER_BYTE) / catalogue.encodingOf(objects[row]).rate;
  const warnings = [
    ...partialLog(params.workload, inputs),
    ...shortRun(meter.window, secondsOf),
    ...(cold?.warnings ?? []),
  ];
  return { ...output, ceilings: cold?.ceilings, warnings };
}

function assemble(params: EdgeParams, inputs: Inputs, random: Random): Parts {
  const demand = createDemand(params, inputs, random);
  const { catalogue } = demand;
  if (params.policy.name === 'belady' && catalogue.maxLayers > 1) {
    throw InputError.at('params.policy', 'belady cannot be combined with a trace that has layers');
  }
  const cutting = new Cutting(catalogue, params);
  checkLimits(params, demand, cutting);

  const clock = new Clock();
  const meter = new Meter(demand, params);
  const setting = { pieceCount: cutting.pieceCount, future: demand.objects, clock, meters: meter };
  const cluster = new Cluster(params, setting, random);
  const router = new Router(params.routing, cluster, demand.edges, random);
  const directory = createDirectory(params, demand, cutting, cluster, random);
  const delivery = new Delivery(cluster, cutting, directory);
  const startup = new Startup({ catalogue, cutting, delivery }, params, inputs, random);
  return { clock, demand, cutting, cluster, router, delivery, startup, meter };
}
