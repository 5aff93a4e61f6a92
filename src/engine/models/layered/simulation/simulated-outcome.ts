import type { JsonObject } from '../../../core/json.js';
import { SECONDS_PER_HOUR } from '../../../core/units.js';
import type { Random } from '../../../core/random.js';
import { mean, percentile, share, sum, summarise } from '../../../statistics/summary.js';
import type { TimeSeries } from '../../../statistics/time-series.js';
import type { Viewers } from '../../../workload/viewers.js';
import { shortRun } from '../../../workload/warmup.js';
import type { Offering, Outcome } from '../outcome.js';
import type { LayeredParams } from '../params.js';
import { CallSimulation, type CallCounter } from './call-simulation.js';

/** For the method of batch means. Twenty batches cover the meter's windows. */
const WINDOWS_PER_BATCH = 5;

export function simulatedOutcome(
  offering: Offering,
  viewers: Viewers,
  params: LayeredParams,
  random: Random,
): Outcome {
  const { meter, asked, lost, waits } = new CallSimulation(offering, viewers, params, random).run();
  const { requests, earned, negotiated, abandoned } = meter.totals();
  const series = meter.series();

  // The same requests again without the feature, so that what it displaces is counted too.
  const gainFrom = (feature: 'negotiation' | 'queue'): number => {
    const without = new CallSimulation(
      offering,
      viewers,
      { ...params, [feature]: undefined },
      random,
    );
    const baseline = without.run().meter.totals().earned;
    return share(earned - baseline, baseline);
  };
  const sorted = Float64Array.from(waits).sort();
  return {
    ...{ asked, lost, earned },
    metrics: {
      requests,
      originLinkUtilisation: Math.min(1, share(meter.levels.traffic.mean, params.originLink)),
      ...(params.negotiation && {
        negotiationGain: gainFrom('negotiation'),
        negotiatedRatio: negotiated / requests,
      }),
      ...(params.queue && {
        queueingGain: gainFrom('queue'),
        queuedRatio: (waits.length + abandoned) / requests,
        abandonmentProbability: abandoned / requests,
        meanWaitingTime: mean(sorted),
        medianWaitingTime: percentile(sorted, 0.5),
        p95WaitingTime: percentile(sorted, 0.95),
      }),
    },
    details: {
      ci95: batchIntervals(series, offering.arrivalRate),
      overTime: { time: series.times(), blockingProbability: series.ratio('lost', 'requests') },
    },
    // A stream plays its video to the end, whatever a log says that its viewer took.
    warnings: shortRun(viewers.window, (row) => offering.table.lengths[viewers.objects[row]]),
  };
}

function batchIntervals({ totals }: TimeSeries<CallCounter>, arrivalRate: number): JsonObject {
  const { requests, lost, wanted, earned } = totals;
  const interval = (parts: Float64Array, wholes: Float64Array, scale = 1): number[] | null => {
    const means: number[] = [];
    for (let from = 0; from < requests.length; from += WINDOWS_PER_BATCH) {
      const inBatch = (counts: Float64Array): number =>
        sum(counts.subarray(from, from + WINDOWS_PER_BATCH));
      if (inBatch(requests) > 0) means.push(scale * share(inBatch(parts), inBatch(wholes)));
    }
    return summarise(means).ci95?.map((bound) => Math.max(0, bound)) ?? null;
  };
  return {
    blockingProbability: interval(lost, requests),
    revenuePerHour: interval(earned, requests, arrivalRate * SECONDS_PER_HOUR),
    revenueShare: interval(earned, wanted),
  };
}
