import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { share, sum } from '../../statistics/summary.js';
import type { TimeSeries } from '../../statistics/time-series.js';
import type { Inputs } from '../../core/trace-ref.js';
import { sampleSharesOf, type RequestTrace } from '../../core/trace.js';
import { Cache } from '../../policies/cache.js';
import { createFilter } from '../../policies/registry.js';
import { checkWarmup } from '../../workload/requests.js';
import type { RunOutput } from '../model.js';
import type { ReplayMetric } from './metrics.js';
import type { ReplayParams } from './params.js';
import { replay, type Counter } from './replay.js';
import { requestsOf } from './requests.js';

export function run(params: ReplayParams, inputs: Inputs, random: Random): RunOutput<ReplayMetric> {
  const log = requestsOf(params, inputs, random);
  const { times } = log;
  const kept = sampleSharesOf(log).requests;
  checkWarmup(params.warmup, Math.round(times.length / kept));
  const warmup = Math.floor(params.warmup * kept);
  const series = replay(log, cacheFor(params, log, random), warmup);
  if (log.sampleRate < 1) scaleToWholeLog(series.totals, log);
  return summarise(series, times[times.length - 1] - times[warmup]);
}

function cacheFor(params: ReplayParams, log: RequestTrace, random: Random): Cache {
  const { objectCount, sampleRate } = log;
  const capacity = params.cacheSize ?? params.cacheObjects ?? 0;
  return new Cache({
    policy: params.policy,
    // A tenth of the objects in a tenth of the space hit about as often as all in the whole.
    capacity: sampleRate < 1 ? Math.round(capacity * sampleRate) : capacity,
    countsObjects: params.cacheObjects !== undefined,
    objectCount,
    admits: createFilter(params.admission, { objectCount, random: random.stream('admission') }),
    future: log.objects,
  });
}

/**
 * Misses come from the many unpopular objects, so they scale with the share of objects. Hits come
 * from a few popular ones that a sample may or may not hold, so they are taken as what is left.
 */
function scaleToWholeLog(totals: Record<Counter, Float64Array>, log: RequestTrace): void {
  const shares = sampleSharesOf(log);
  const scale = (all: Float64Array, hits: Float64Array, kept: number): void =>
    all.forEach((sampled, window) => {
      all[window] = sampled / kept;
      hits[window] = Math.max(0, all[window] - (sampled - hits[window]) / log.sampleRate);
    });
  scale(totals.requests, totals.hits, shares.requests);
  scale(totals.requestedBytes, totals.hitBytes, shares.bytes);
  totals.writtenBytes = totals.writtenBytes.map((bytes) => bytes / log.sampleRate);
}

function summarise(series: TimeSeries<Counter>, seconds: number): RunOutput<ReplayMetric> {
  const total = (counter: Counter): number => sum(series.totals[counter]);
  const missedBytes = total('requestedBytes') - total('hitBytes');
  return {
    metrics: {
      hitRatio: share(total('hits'), total('requests')),
      byteHitRatio: share(total('hitBytes'), total('requestedBytes')),
      requests: total('requests'),
      hits: total('hits'),
      misses: total('requests') - total('hits'),
      requestedBytes: total('requestedBytes'),
      missedBytes,
      writtenBytes: total('writtenBytes'),
      ...(seconds > 0 && { meanOriginRate: (missedBytes * BITS_PER_BYTE) / seconds }),
    },
    details: {
      overTime: {
        time: series.times(),
        hitRatio: series.ratio('hits', 'requests'),
        byteHitRatio: series.ratio('hitBytes', 'requestedBytes'),
      },
    },
  };
}
