import { InputError } from '../../../core/input-error.js';
import { BITS_PER_BYTE } from '../../../core/quantity.js';
import type { Random } from '../../../core/random.js';
import { sum } from '../../../statistics/summary.js';
import { objectName, type RequestTrace } from '../../../core/trace.js';
import { MAX_LAYERS } from '../../../workload/layers.js';
import { largestByObject, loggedCatalogue } from '../../../workload/logged-catalogue.js';
import type { LayeredParams } from '../params.js';
import { firstStreams, type LayeredVideo } from './catalogue.js';
import type { LayerSource } from '../../../workload/layer-source.js';
import { statedLayers } from './schema.js';
import { drawLayerCounts, drawPrices } from './synthetic.js';

/** Bits a second of a whole video, where neither the log nor the parameters say. */
const FALLBACK_RATE = 2e6;

/** What the log shows of one quality of a video. A quality that nobody asked for has size 0. */
interface Seen {
  readonly size: number;
  /** Infinity if the log has no bit rate or duration for it. */
  readonly rate: number;
}

/** A log's objects as layered videos, all but their popularity. `objects` are the ones to keep. */
export function loggedVideos(
  log: RequestTrace,
  objects: readonly number[],
  params: LayeredParams,
  source: LayerSource,
  random: Random,
): Omit<LayeredVideo, 'popularity'>[] {
  const stated = statedLayers(params);
  const layerCounts = stated
    ? drawLayerCounts(objects.length, stated, random.stream('layers'))
    : loggedLayerCounts(log, objects);
  const seenOf = seenQualities(log, objects, layerCounts);
  const ladder = Array.isArray(params.layerRates) ? params.layerRates : undefined;
  const makeLayer = source.shapedLike(params.layerShape, 'params.layerShape');
  const priceDraws = random.stream('prices');
  return objects.map((object, video) => {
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
    return {
      name: objectName(log, object),
      length,
      layers: (given ?? layerRatesOf(seen, length)).map(makeLayer),
      revenue: drawPrices(params, seen.length, priceDraws),
    };
  });
}

function loggedLayerCounts(log: RequestTrace, objects: readonly number[]): number[] {
  const highest = largestByObject(log, log.qualities);
  return objects.map((object) => {
    if (highest[object] <= MAX_LAYERS) return Math.max(1, Math.ceil(highest[object]));
    throw InputError.at(
      'params.workload.trace',
      `expected qualities that count layers, from 1 to ${MAX_LAYERS}, not ${highest[object]}`,
    );
  });
}

function seenQualities(
  log: RequestTrace,
  objects: readonly number[],
  layerCounts: ArrayLike<number>,
): (video: number) => Seen[] {
  const first = firstStreams(layerCounts);
  const videoOf = new Int32Array(log.objectCount);
  objects.forEach((object, video) => (videoOf[object] = video));
  // A row without a quality is measured as the whole video.
  const streams = log.objects.map((object, row) => {
    const video = videoOf[object];
    const quality = Math.ceil(log.qualities?.[row] || Infinity);
    return first[video] + Math.min(quality, layerCounts[video]) - 1;
  });
  const byStream = { ...log, objects: streams, objectCount: first[objects.length] };
  const { sizes, rates } = loggedCatalogue(byStream, Infinity);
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
