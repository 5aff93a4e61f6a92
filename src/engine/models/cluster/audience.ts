import { formatValue } from '../../core/format.js';
import { LimitError } from '../../core/input-error.js';
import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { sum } from '../../statistics/summary.js';
import type { Inputs } from '../../core/trace-ref.js';
import { objectName, type NumberColumn } from '../../core/trace.js';
import type { SegmentedSite } from '../../layouts/layout.js';
import { loggedCatalogue } from '../../workload/logged-catalogue.js';
import {
  createPlayback,
  DEFAULT_PLAYBACK,
  expectedDemand,
  measuredDemand,
  type Playback,
} from '../../workload/playback.js';
import { drawObjectSizes } from '../../workload/object-sizes.js';
import { normalise, requestCounts, zipfPopularity } from '../../workload/popularity.js';
import { drawArrivals, loggedRequests, timeSpan, type Arrivals } from '../../workload/requests.js';
import { segmentClips, segmentCount, type Segments } from '../../workload/segments.js';
import { videoName } from '../../workload/video-list.js';
import { measuredWindow } from '../../workload/warmup.js';
import type { LoggedWorkload, SyntheticWorkload } from '../../workload/workload.js';
import { PAPER, type ClusterParams } from './params.js';

export const MAX_VIEWERS = 20_000_000;
const MAX_SEGMENT_REQUESTS = 2e9;

/** The clips, and who watches how much of them. */
export interface Audience {
  readonly site: SegmentedSite;
  /** Bits a second, for each clip. */
  readonly rates: Float64Array;
  readonly clipName?: (clip: number) => string;
  /** Viewers a second; unknown for a log whose requests all have one time. */
  readonly arrivalRate?: number;
  /** What each measured viewer asks of each segment. A log's warm-up sets it apart from `site`. */
  readonly measuredDemand: Float64Array;
  drawViewers(): Viewers;
}

/** One row a viewer, in order of arrival. */
export interface Viewers extends Arrivals {
  readonly segmentsPlayed: Int32Array;
  /** The logged edge of each, numbered from 1; 0 where it is not known. */
  readonly edges?: NumberColumn;
}

type Synthetic = Omit<SyntheticWorkload, 'arrivalRate'> & { readonly arrivalRate?: number };

export function createAudience(params: ClusterParams, inputs: Inputs, random: Random): Audience {
  const { workload } = params;
  return workload.trace
    ? loggedAudience(params, workload, inputs, random)
    : syntheticAudience(params, workload, random);
}

/** The listed or synthetic clips, before any spread of their sizes. */
export function plainCatalogue(
  { videos, objectSize, clipRate = PAPER.clipRate }: ClusterParams,
  { objects, zipf }: Synthetic,
): Record<'sizes' | 'rates' | 'popularity', Float64Array> {
  if (!videos) {
    return {
      sizes: new Float64Array(objects).fill(objectSize.mean),
      rates: new Float64Array(objects).fill(clipRate),
      popularity: zipfPopularity(objects, zipf),
    };
  }
  return {
    sizes: Float64Array.from(videos, ({ length, rate }) => (length * rate) / BITS_PER_BYTE),
    rates: Float64Array.from(videos, ({ rate }) => rate),
    popularity: normalise(videos.map(({ popularity }) => popularity)),
  };
}

function syntheticAudience(params: ClusterParams, workload: Synthetic, random: Random): Audience {
  const { proxies, segmentSize, objectSize, videos } = params;
  const { requests, arrivalRate = proxies * PAPER.arrivalRatePerProxy } = workload;
  const { sizes, rates, popularity } = plainCatalogue(params, workload);
  const clipSizes = videos ? sizes : drawObjectSizes(sizes.length, objectSize, random);
  const segments = segmentClips(clipSizes, segmentSize);
  const playback = createPlayback(params.playback ?? DEFAULT_PLAYBACK, segmentSize);
  const demand = expectedDemand(segments, popularity, playback);
  return {
    site: { proxies, segmentSize, clipSizes, popularity, segments, demand },
    rates,
    clipName: videos && ((clip) => videoName(videos[clip], clip)),
    arrivalRate,
    measuredDemand: demand,
    drawViewers() {
      checkWork(requests, demand);
      const arrivals = drawArrivals(popularity, { requests, arrivalRate }, random);
      return { ...arrivals, segmentsPlayed: drawPlayed(arrivals, segments, playback, random) };
    },
  };
}

function loggedAudience(
  params: ClusterParams,
  workload: LoggedWorkload,
  inputs: Inputs,
  random: Random,
): Audience {
  const { proxies, segmentSize, clipRate = PAPER.clipRate } = params;
  const log = loggedRequests(workload, inputs);
  const requests = log.objects.length;
  const warmup = measuredWindow(params.warmup, log).firstRow;
  const catalogue = loggedCatalogue(log, clipRate);

  // A log that is cut short has objects that nobody asks for, and their size is not known.
  const known = new Int32Array(log.objectCount)
    .map((_, object) => object)
    .filter((object) => catalogue.sizes[object] > 0);
  const clipOfObject = new Int32Array(log.objectCount);
  known.forEach((object, clip) => (clipOfObject[object] = clip));
  const ofKnown = (column: Float64Array): Float64Array =>
    Float64Array.from(known, (object) => column[object]);
  const objects = log.objects.map((object) => clipOfObject[object]);
  const arrivals = { objectCount: known.length, objects, times: log.times };

  const clipSizes = ofKnown(catalogue.sizes);
  const segments = segmentClips(clipSizes, segmentSize);
  const playback = params.playback && createPlayback(params.playback, segmentSize);
  const demandFrom = (row: number): Float64Array => {
    const tail = { ...log, ...arrivals, objects: objects.subarray(row) };
    return playback
      ? expectedDemand(segments, normalise(requestCounts(tail)), playback)
      : measuredDemand(segments, tail.objects, log.sizes.subarray(row));
  };
  const demand = demandFrom(0);
  const popularity = ofKnown(catalogue.popularity);
  return {
    site: { proxies, segmentSize, clipSizes, popularity, segments, demand },
    rates: ofKnown(catalogue.rates),
    clipName: (clip) => objectName(log, known[clip]),
    arrivalRate: timeSpan(log) > 0 ? requests / timeSpan(log) : undefined,
    measuredDemand: warmup === 0 ? demand : demandFrom(warmup),
    drawViewers() {
      checkWork(requests, demand);
      const segmentsPlayed = playback
        ? drawPlayed(arrivals, segments, playback, random)
        : objects.map((_, row) => segmentCount(log.sizes[row], segmentSize));
      return { ...arrivals, segmentsPlayed, edges: log.edges };
    },
  };
}

function drawPlayed(
  { objects }: Arrivals,
  { clipSizes, segmentSize }: Segments,
  playback: Playback,
  random: Random,
): Int32Array {
  const stops = random.stream('playback');
  return objects.map((clip) => segmentCount(playback.draw(clipSizes[clip], stops), segmentSize));
}

function checkWork(viewers: number, demand: Float64Array): void {
  const most = Math.min(MAX_VIEWERS, Math.floor(MAX_SEGMENT_REQUESTS / sum(demand)));
  if (viewers <= most) return;
  throw LimitError.at(
    'params.workload.requests',
    `must be at most ${formatValue(most)} here: a simulation takes up to ` +
      `${formatValue(MAX_VIEWERS)} viewers and ${formatValue(MAX_SEGMENT_REQUESTS)} segment requests`,
  );
}
