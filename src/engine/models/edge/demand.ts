import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { NumberColumn } from '../../core/trace.js';
import { LayerSource } from '../../workload/layer-source.js';
import { qualityChooser } from '../../workload/layers.js';
import { createPlayback, expectedDemand, measuredDemand } from '../../workload/playback.js';
import type { Playback } from '../../workload/playback.js';
import { normalise, requestCounts, zipfPopularity } from '../../workload/popularity.js';
import { loggedRequests, type Arrivals } from '../../workload/requests.js';
import type { Segments } from '../../workload/segments.js';
import { drawShiftingArrivals } from '../../workload/shifting-demand.js';
import { listedPopularity } from '../../workload/video-list.js';
import type { LoggedWorkload, SyntheticWorkload } from '../../workload/workload.js';
import { catalogueOfLog, commonEncoding, listedCatalogue } from './catalogue.js';
import { syntheticCatalogue, type Catalogue } from './catalogue.js';
import { segmentSizeOf, type EdgeParams } from './params.js';

const TO_THE_END: Playback = { reach: () => 1, draw: (size) => size };

/** The videos and their viewers, one row a viewer in order of arrival. */
export interface Demand extends Arrivals {
  readonly catalogue: Catalogue;
  /** How far into the video each viewer plays, in bytes of all its layers. */
  readonly extents: NumberColumn;
  /** The layers that each asks for; one where this is missing. */
  readonly qualities?: Uint8Array;
  /** The quality that a log states for a video without layers; 0 where it does not. */
  readonly labels?: NumberColumn;
  /** The logged edge of each, numbered from 1; 0 where it is not known. */
  readonly edges?: NumberColumn;
  /** What a layout is planned from: the popularity of videos, and the demand for segments. */
  forecast(segments: Segments): { popularity: Float64Array; demand: Float64Array };
}

export function createDemand(params: EdgeParams, inputs: Inputs, random: Random): Demand {
  const { workload, vbr, round } = params;
  const source = new LayerSource({ ...vbr, round }, inputs, random);
  return workload.trace
    ? loggedDemand(params, workload, inputs, source, random)
    : syntheticDemand(params, workload, source, random);
}

function syntheticDemand(
  params: EdgeParams,
  workload: SyntheticWorkload,
  source: LayerSource,
  random: Random,
): Demand {
  const { videos } = params;
  const catalogue = videos
    ? listedCatalogue(videos, params, source)
    : syntheticCatalogue(workload.objects, params, source, random);
  const popularity = videos
    ? listedPopularity(videos, workload.zipf)
    : zipfPopularity(workload.objects, workload.zipf);
  const arrivals = drawShiftingArrivals(popularity, workload, params, random);
  const { objects } = arrivals;

  const playback = params.playback
    ? createPlayback(params.playback, segmentSizeOf(params) ?? Infinity)
    : TO_THE_END;
  const stops = random.stream('playback');
  const extents = new Float64Array(objects.length);
  for (let row = 0; row < objects.length; row++) {
    extents[row] = playback.draw(catalogue.sizes[objects[row]], stops);
  }
  const drawQuality = qualityChooser(params.qualityMix, random.stream('qualities'));
  const qualities =
    catalogue.maxLayers > 1
      ? Uint8Array.from(objects, (video) => drawQuality(catalogue.encodingOf(video).layers.length))
      : undefined;
  return {
    ...arrivals,
    catalogue,
    extents,
    qualities,
    forecast: (segments) => ({
      popularity,
      demand: expectedDemand(segments, popularity, playback),
    }),
  };
}

function loggedDemand(
  params: EdgeParams,
  workload: LoggedWorkload,
  inputs: Inputs,
  source: LayerSource,
  random: Random,
): Demand {
  const log = loggedRequests(workload, inputs);
  const { objectCount, objects, times, edges } = log;

  let extents = log.sizes;
  let qualities: Uint8Array | undefined;
  const layers = params.layerRates?.length ?? 1;
  if (layers > 1) {
    const encoding = commonEncoding(params, source);
    const drawQuality = qualityChooser(params.qualityMix, random.stream('qualities'));
    const asked = new Uint8Array(times.length).map((_, row) =>
      Math.min(layers, Math.ceil(log.qualities?.[row] || drawQuality(layers))),
    );
    // A row's bytes are those of the quality that it states, or else of all layers.
    extents = new Float64Array(log.sizes).map((size, row) =>
      log.qualities?.[row] ? size / encoding.shareAt(asked[row]) : size,
    );
    qualities = asked;
  }
  return {
    ...{ objectCount, objects, times, edges, extents, qualities },
    labels: qualities ? undefined : log.qualities,
    catalogue: catalogueOfLog(log, extents, params, source),
    forecast: (segments) => ({
      popularity: normalise(requestCounts(log)),
      demand: measuredDemand(segments, objects, extents),
    }),
  };
}
