import { formatValue } from '../../../core/format.js';
import { InputError, LimitError } from '../../../core/input-error.js';
import { BITS_PER_BYTE } from '../../../core/units.js';
import type { Random } from '../../../core/random.js';
import type { RequestTrace } from '../../../core/trace.js';
import { firstStreams } from '../../../policies/layers/stream-table.js';
import { sum } from '../../../statistics/summary.js';
import {
  encodedVideos,
  largestByObject,
  loggedVideos,
  type Videos,
} from '../../../workload/catalogue.js';
import type { LayerSource } from '../../../workload/layer-source.js';
import { Encoding, MAX_LAYERS } from '../../../workload/layers.js';
import type { LayeredParams } from '../params.js';
import { drawLayerCounts, drawPrices } from './draws.js';
import { MAX_VIDEOS, statedLayers } from './schema.js';

/** Bits a second of a whole video, where neither the log nor the parameters say. */
const FALLBACK_RATE = 2e6;

/** What the log shows of one quality of a video. A quality that nobody asked for has size 0. */
interface Seen {
  readonly size: number;
  /** Infinity if the log has no bit rate or duration for it. */
  readonly rate: number;
}

/** A log's objects as layered videos. */
export function layeredVideosOf(
  log: RequestTrace,
  params: LayeredParams,
  source: LayerSource,
  random: Random,
): Videos {
  checkVideoCount(log.objectCount);
  const stated = statedLayers(params);
  const layerCounts = stated
    ? drawLayerCounts(log.objectCount, stated, random.stream('layers'))
    : loggedLayerCounts(log);
  const seenOf = seenQualities(log, layerCounts);
  const ladder = Array.isArray(params.layerRates) ? params.layerRates : undefined;
  const makeLayer = source.shapedLike(params.layerShape, 'params.layerShape');
  const priceDraws = random.stream('prices');
  const lengths: number[] = [];
  const encodings = Array.from(layerCounts, (_, video) => {
    const seen = seenOf(video);
    const given = ladder?.slice(0, seen.length);
    // Given rates replace the logged ones, so that the video keeps its logged size.
    const length = given
      ? lengthAt(seen, given)
      : loggedLength(seen) ||
        lengthAt(
          seen,
          seen.map(() => FALLBACK_RATE / seen.length),
        );
    lengths.push(length);
    const layers = (given ?? layerRatesOf(seen, length)).map(makeLayer);
    return new Encoding(layers, drawPrices(params, seen.length, priceDraws));
  });
  return encodedVideos(encodings, lengths);
}

function checkVideoCount(count: number): void {
  if (count <= MAX_VIDEOS) return;
  throw LimitError.at(
    'params.workload.trace',
    `has ${formatValue(count)} objects, and this model takes ${formatValue(MAX_VIDEOS)} videos; ` +
      'list the ones that matter in videos, or take fewer rows with workload.requests',
  );
}

function loggedLayerCounts(log: RequestTrace): number[] {
  return Array.from(largestByObject(log, log.qualities), (highest) => {
    if (highest <= MAX_LAYERS) return Math.max(1, Math.ceil(highest));
    throw InputError.at(
      'params.workload.trace',
      `expected qualities that count layers, from 1 to ${MAX_LAYERS}, not ${highest}`,
    );
  });
}

function seenQualities(
  log: RequestTrace,
  layerCounts: ArrayLike<number>,
): (video: number) => Seen[] {
  const first = firstStreams(layerCounts);
  // A row without a quality is measured as the whole video.
  const streams = log.objects.map((video, row) => {
    const quality = Math.ceil(log.qualities?.[row] || Infinity);
    return first[video] + Math.min(quality, layerCounts[video]) - 1;
  });
  const byStream = { ...log, objects: streams, objectCount: first[log.objectCount] };
  const { sizes, rates } = loggedVideos(byStream, Infinity);
  return (video) =>
    Array.from({ length: layerCounts[video] }, (_, layer) => ({
      size: sizes[first[video] + layer],
      rate: rates[first[video] + layer],
    }));
}

/** The longest response at its logged rate; 0 if none has one. */
const loggedLength = (seen: readonly Seen[]): number =>
  Math.max(...seen.map(({ size, rate }) => (size * BITS_PER_BYTE) / rate));

const lengthAt = (seen: readonly Seen[], layerRates: readonly number[]): number =>
  loggedLength(
    seen.map(({ size }, layer) => ({ size, rate: sum(layerRates.slice(0, layer + 1)) })),
  );

/** The steps between the rates of the qualities. Layers that the log cannot tell apart are equal. */
function layerRatesOf(seen: readonly Seen[], length: number): number[] {
  const layers: number[] = [];
  let below = 0;
  seen.forEach(({ size, rate }, layer) => {
    const total = rate < Infinity ? rate : (size * BITS_PER_BYTE) / length;
    if (total <= below) return;
    const step = (total - below) / (layer + 1 - layers.length);
    while (layers.length <= layer) layers.push(step);
    below = total;
  });
  return seen.map((_, layer) => layers[layer] ?? below / layers.length);
}
