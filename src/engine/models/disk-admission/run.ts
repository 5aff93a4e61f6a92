import { largeDeviationLoss } from '../../statistics/large-deviation.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import { sum } from '../../statistics/summary.js';
import type { Inputs } from '../../core/trace-ref.js';
import { exactLoss } from '../../disks/exact-loss.js';
import { streamLimit } from '../../disks/stream-limit.js';
import { videoName } from '../../workload/video-list.js';
import type { RunOutput } from '../model.js';
import type { AdmissionMetric } from './metrics.js';
import { DEFAULT_ROUNDS, type AdmissionParams } from './params.js';
import { simulateRounds } from './simulate-rounds.js';
import { StreamingProxy, type Loss } from './streaming-proxy.js';

const CURVE_POINTS = 40;

type LossAt = (streams: number) => Loss & { lossyRounds?: number };

export function run(
  params: AdmissionParams,
  inputs: Inputs,
  random: Random,
): RunOutput<AdmissionMetric> {
  const { method, round, videos } = params;
  const proxy = new StreamingProxy(params, inputs, random);
  const reserving = {
    peak: proxy.reservationLimit('peakRate'),
    mean: proxy.reservationLimit('meanRate'),
  };
  const lossAt = lossByMethod(params, proxy, random);
  const maxStreams =
    method === 'peak' || method === 'mean'
      ? reserving[method]
      : streamLimit((n) => n <= reserving.mean && total(lossAt(n)) <= params.maxLoss);

  const streams = givenStreams(params) ?? maxStreams;
  const loss = lossAt(streams);
  const counts = proxy.counts(streams);
  const capacity = proxy.diskCapacity(streams);
  const curve = curveStreams(maxStreams, reserving.mean + 1);
  return {
    metrics: {
      maxStreams,
      lossProbability: total(loss),
      peakRateStreams: reserving.peak,
      meanRateStreams: reserving.mean,
      arrayStreams: maxStreams * proxy.groups,
      ...(params.accessLink !== undefined && {
        diskLossProbability: loss.disk,
        networkLossProbability: loss.network,
      }),
      diskBandwidth: (capacity * BITS_PER_BYTE) / round,
      diskUtilisation:
        capacity > 0 ? Math.min(1, proxy.reserved(counts, 'meanRate') / capacity) : 1,
      interactiveDelay: 2 * round + params.playoutDelay,
      ...(method === 'simulation' && { lossyRounds: loss.lossyRounds }),
    },
    details: {
      videos: {
        name: (videos ?? [params.video ?? {}]).map(videoName),
        streams: counts,
        meanRate: proxy.videos.map((video) => video.meanRate),
        peakRate: proxy.videos.map((video) => video.peakRate),
      },
      lossCurve: { streams: curve, lossProbability: curve.map((n) => total(lossAt(n))) },
    },
  };
}

/** The left side of eq. (6). */
function total({ disk, network }: Loss): number {
  return Math.min(1, disk + network);
}

function givenStreams({ streams, videos }: AdmissionParams): number | undefined {
  if (videos?.[0].streams === undefined) return streams;
  return sum(videos.map((video) => video.streams ?? 0));
}

/** Reserving by peak or mean rate says nothing of loss, so those report the exact one. */
function lossByMethod(params: AdmissionParams, proxy: StreamingProxy, random: Random): LossAt {
  const { method, rounds = DEFAULT_ROUNDS } = params;
  if (method === 'simulation') {
    const maxStreams = Math.max(proxy.reservationLimit('meanRate') + 1, givenStreams(params) ?? 0);
    return simulateRounds(proxy, { maxStreams, rounds }, random.stream('phases'));
  }
  const formula = method === 'large-deviation' ? largeDeviationLoss : exactLoss;
  return (streams) => proxy.loss(streams, formula);
}

/** Every count up to `last`; if those are too many, a sample of the stretch around the limit. */
function curveStreams(limit: number, last: number): number[] {
  const first = Math.max(1, Math.min(2 * limit - last, last - CURVE_POINTS + 1));
  const points = Math.min(CURVE_POINTS, last - first + 1);
  const step = (last - first) / Math.max(1, points - 1);
  return Array.from({ length: points }, (_, point) => Math.round(first + point * step));
}
