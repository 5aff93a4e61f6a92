import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { share, sum } from '../../statistics/summary.js';
import type { TimeSeries } from '../../statistics/time-series.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { RequestTrace } from '../../core/trace.js';
import { Cache } from '../../policies/cache.js';
import { createFilter } from '../../policies/registry.js';
import { requestsOf } from '../../workload/request-trace.js';
import { scaledCapacity, scaleToWholeLog } from '../../workload/sampling.js';
import { measuredWindow } from '../../workload/warmup.js';
import type { RunOutput } from '../model.js';
import type { ReplayMetric } from './metrics.js';
import type { ReplayParams } from './params.js';
import { replay, type Counter } from './replay.js';

export function run(params: ReplayParams, inputs: Inputs, random: Random): RunOutput<ReplayMetric> {
  const log = requestsOf(params, inputs, random);
  const window = measuredWindow(params.warmup, log);
  const series = replay(log, cacheFor(params, log, random), window);
  const { totals } = series;
  scaleToWholeLog(log, 'requests', totals.requests, totals.hits);
  scaleToWholeLog(log, 'bytes', totals.requestedBytes, totals.hitBytes);
  totals.writtenBytes = totals.writtenBytes.map((bytes) => bytes / log.sampleRate);
  return summarise(series, window.seconds);
}

function cacheFor(params: ReplayParams, log: RequestTrace, random: Random): Cache {
  const { objectCount } = log;
  const capacity = params.cacheSize ?? params.cacheObjects ?? 0;
  return new Cache({
    policy: params.policy,
    capacity: scaledCapacity(capacity, log),
    countsObjects: params.cacheObjects !== undefined,
    objectCount,
    admits: createFilter(params.admission, { objectCount, random: random.stream('admission') }),
    future: log.objects,
  });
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
