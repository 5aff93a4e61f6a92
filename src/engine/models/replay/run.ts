import { BITS_PER_BYTE } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { RequestTrace } from '../../core/trace.js';
import type { BatchCache } from '../../policies/batch/batch-cache.js';
import { createFilter } from '../../policies/registry.js';
import { share, sum } from '../../statistics/summary.js';
import type { TimeSeries } from '../../statistics/time-series.js';
import { coldStart } from '../../workload/cold-start.js';
import { requestsOf } from '../../workload/request-trace.js';
import { partialLog } from '../../workload/requests.js';
import {
  objectsHeldIn,
  SampledMisses,
  scaledCapacity,
  smallSample,
} from '../../workload/sampling.js';
import { measuredWindow, type Window } from '../../workload/warmup.js';
import type { RunOutput } from '../model.js';
import { cacheFor } from './cache-for.js';
import type { ReplayMetric } from './metrics.js';
import { onePassPlayer } from './one-pass.js';
import type { ReplayParams } from './params.js';
import { cachePlayer, replay, type Counter } from './replay.js';

type Output = RunOutput<ReplayMetric>;
type Totals = Record<Counter, number>;

export function run(params: ReplayParams, inputs: Inputs, random: Random): Output {
  const log = requestsOf(params, inputs, random);
  const window = measuredWindow(params.warmup, log);
  const output =
    log.sampleRate < 1
      ? runSample(params, log, window, random, inputs)
      : runWhole(params, log, window, random, inputs);
  const { hitRatio = 0, requests = 0, requestedBytes = 0 } = output.metrics;
  const { ceilings, warnings } = coldStart(log, window.firstRow, {
    ...{ hitRatio, requests, requestedBytes },
    requestsOf: () => 1 / log.sampleRate,
    bytesOf: (row) => log.sizes[row] / log.sampleRate,
    measure: log.sizes,
  });
  const cut = partialLog(params.workload, inputs);
  return { ...output, ceilings, warnings: [...cut, ...(output.warnings ?? []), ...warnings] };
}

function runWhole(
  params: ReplayParams,
  log: RequestTrace,
  window: Window,
  random: Random,
  inputs: Inputs,
): Output {
  const play = onePassPlayer(params, log, inputs) ?? cachePlayer(log, cacheOf(params, log, random));
  const series = replay(log, play, window);
  return { metrics: metricsOf(totalsOf(series, sum), window), details: detailsOf(series) };
}

function runSample(
  params: ReplayParams,
  log: RequestTrace,
  window: Window,
  random: Random,
  inputs: Inputs,
): Output {
  const missed = new Uint8Array(log.times.length);
  const cache = cacheOf(params, log, random);
  const series = replay(log, cachePlayer(log, cache, missed), window);
  const sample = new SampledMisses(log, missed, window.firstRow, cache.used > 0);
  const totals = scaledUp(totalsOf(series, sum), sample, log);
  series.times().forEach((_, i) => {
    const scaled = scaledUp(
      totalsOf(series, (byWindow) => byWindow[i]),
      sample,
      log,
    );
    for (const counter of Object.keys(scaled) as Counter[])
      series.totals[counter][i] = scaled[counter];
  });
  const output = { metrics: metricsOf(totals, window), details: detailsOf(series) };
  const { cacheSize, cacheObjects = 0 } = params;
  if ((cacheSize ?? cacheObjects) === 0 || !inputs.wantsIntervals) return output;

  const held =
    cacheSize === undefined
      ? Math.min(log.objectCount, scaledCapacity(cacheObjects, log))
      : objectsHeldIn(cacheSize, log);
  const play = (part: RequestTrace): Uint8Array => {
    const marks = new Uint8Array(part.times.length);
    cachePlayer(part, cacheOf(params, part, random), marks)(0, marks.length);
    return marks;
  };
  const { requests, bytes } = sample.intervals(play, held, random.stream('parts'));
  // Every metric rises or falls with the hits, so the ends of theirs give the ends of its interval.
  const [fewest, most] = [0, 1].map((end) => {
    const [hits, hitBytes] = [requests[end] * totals.requests, bytes[end] * totals.requestedBytes];
    return metricsOf({ ...totals, hits, hitBytes }, window);
  });
  const intervals = (Object.keys(most) as ReplayMetric[])
    .filter((name) => fewest[name] !== most[name])
    .map((name) => [name, [fewest[name], most[name]].sort((a = 0, b = 0) => a - b)]);
  return { ...output, intervals: Object.fromEntries(intervals), warnings: smallSample(held) };
}

function cacheOf(params: ReplayParams, log: RequestTrace, random: Random): BatchCache {
  const { admission } = params;
  const context = { objectCount: log.objectCount, random: random.stream('admission') };
  return cacheFor(log, {
    policy: params.policy,
    capacity: scaledCapacity(params.cacheSize ?? params.cacheObjects ?? 0, log),
    countsObjects: params.cacheObjects !== undefined,
    admits: admission.name === 'all' ? undefined : createFilter(admission, context),
  });
}

function totalsOf(
  { totals }: TimeSeries<Counter>,
  pick: (byWindow: Float64Array) => number,
): Totals {
  const picked = Object.entries(totals).map(([counter, byWindow]) => [counter, pick(byWindow)]);
  return Object.fromEntries(picked) as Totals;
}

function scaledUp(totals: Totals, sample: SampledMisses, { sampleRate }: RequestTrace): Totals {
  const missedBytes = totals.requestedBytes - totals.hitBytes;
  const [requests, misses] = sample.scaleUp(
    'requests',
    totals.requests,
    totals.requests - totals.hits,
  );
  const [requestedBytes, originBytes] = sample.scaleUp('bytes', totals.requestedBytes, missedBytes);
  return {
    requests,
    hits: requests - misses,
    requestedBytes,
    hitBytes: requestedBytes - originBytes,
    writtenBytes: Math.min(originBytes, totals.writtenBytes / sampleRate),
  };
}

function metricsOf(totals: Totals, { seconds }: Window): Output['metrics'] {
  const { requests, hits, requestedBytes, hitBytes, writtenBytes } = totals;
  const originBytes = requestedBytes - hitBytes;
  return {
    hitRatio: share(hits, requests),
    byteHitRatio: share(hitBytes, requestedBytes),
    requests,
    hits,
    misses: requests - hits,
    requestedBytes,
    originBytes,
    writtenBytes,
    ...(seconds > 0 && { meanOriginRate: (originBytes * BITS_PER_BYTE) / seconds }),
  };
}

function detailsOf(series: TimeSeries<Counter>): Output['details'] {
  return {
    overTime: {
      time: series.times(),
      hitRatio: series.ratio('hits', 'requests'),
      byteHitRatio: series.ratio('hitBytes', 'requestedBytes'),
    },
  };
}
