import type { JsonObject } from '../../../core/json.js';
import { SECONDS_PER_HOUR } from '../../../core/quantity.js';
import type { Random } from '../../../core/random.js';
import { mean, percentile, share, sum, summarise } from '../../../statistics/summary.js';
import { measuredWindow } from '../../../workload/warmup.js';
import type { Demand } from '../catalogue/demand.js';
import type { Outcome } from '../outcome.js';
import type { LayeredParams } from '../params.js';
import type { Placement } from '../placement/placement.js';
import { CallSimulation } from './call-simulation.js';
import type { Tally } from './tally.js';

const DEFAULT_WARMUP_SHARE = 0.1;

export function simulatedOutcome(
  placement: Placement,
  demand: Demand,
  params: LayeredParams,
  random: Random,
): Outcome {
  const arrivals = demand.arrivals();
  const byDefault = Math.floor(arrivals.times.length * DEFAULT_WARMUP_SHARE);
  const warmup = measuredWindow(params.warmup ?? byDefault, arrivals).firstRow;
  const calls = { catalogue: demand.catalogue, placement, arrivals, warmup };
  const requests = arrivals.times.length - warmup;
  const tally = new CallSimulation(calls, params, random).run();
  const earned = sum(tally.batches.totals.earned);

  // The same requests again without the feature, so that what it displaces is counted too.
  const gainFrom = (feature: 'negotiation' | 'queue'): number => {
    const without = new CallSimulation(calls, { ...params, [feature]: undefined }, random).run();
    const baseline = sum(without.batches.totals.earned);
    return share(earned - baseline, baseline);
  };
  return {
    asked: tally.asked,
    lost: tally.lost,
    earned,
    metrics: {
      requests,
      originLinkUtilisation: Math.min(1, share(tally.meanTraffic, params.originLink)),
      ...(params.negotiation && {
        negotiationGain: gainFrom('negotiation'),
        negotiatedRatio: tally.negotiated / requests,
      }),
      ...(params.queue && { queueingGain: gainFrom('queue'), ...queueMetrics(tally, requests) }),
    },
    details: {
      ci95: batchIntervals(tally, demand.arrivalRate),
      overTime: {
        time: tally.overTime.times(),
        blockingProbability: tally.overTime.ratio('lost', 'requests'),
      },
    },
  };
}

function queueMetrics({ waits, abandoned }: Tally, requests: number): Outcome['metrics'] {
  const sorted = Float64Array.from(waits).sort();
  return {
    queuedRatio: (waits.length + abandoned) / requests,
    abandonmentProbability: abandoned / requests,
    meanWaitingTime: mean(sorted),
    medianWaitingTime: percentile(sorted, 0.5),
    p95WaitingTime: percentile(sorted, 0.95),
  };
}

function batchIntervals({ batches }: Tally, arrivalRate: number): JsonObject {
  const { requests, lost, wanted, earned } = batches.totals;
  const interval = (parts: Float64Array, wholes: Float64Array, scale = 1): number[] | null => {
    const { ci95 } = summarise(parts.map((part, batch) => scale * share(part, wholes[batch])));
    return ci95 && ci95.map((bound) => Math.max(0, bound));
  };
  return {
    blockingProbability: interval(lost, requests),
    revenuePerHour: interval(earned, requests, arrivalRate * SECONDS_PER_HOUR),
    revenueShare: interval(earned, wanted),
  };
}
