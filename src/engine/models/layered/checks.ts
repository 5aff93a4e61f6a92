import { withChecks, type Review } from '../../schema/review.js';
import {
  checkWorkloadOfList,
  checkWorkloadSize,
  DECIDED_BY_TRACE,
  DECIDED_BY_VIDEOS,
} from '../../workload/checks.js';
import { catalogueSchema, MAX_VIDEOS, statedLayers, unequalLists } from './catalogue/schema.js';
import { fields, type LayeredParams } from './params.js';

const MAX_REQUESTS = 50_000_000;

export const paramsSchema = withChecks(fields, [
  checkMethod,
  checkWorkload,
  checkCatalogue,
  checkVideos,
]);

/** The parameter that the analysis has no formula for, if any. */
export function needsSimulation({
  queue,
  trunkReservation,
  vbr,
}: LayeredParams): string | undefined {
  if (queue) return 'queue';
  if (trunkReservation > 0 && trunkReservation < 1) return 'trunkReservation';
  return vbr?.admission === 'loss-probability' ? 'vbr.admission' : undefined;
}

function checkMethod({ params, report, forbid }: Review<LayeredParams>): void {
  const unsolved = needsSimulation(params);
  if (params.method === 'analytic' && unsolved) {
    report(unsolved, 'has no analytic form at this value; set method to "simulation"');
  }
  if (!hasVbrLayers(params)) forbid(['vbr', 'round'], 'has no effect, because no layer is VBR');
}

function checkWorkload(review: Review<LayeredParams>): void {
  checkWorkloadSize(review, { objects: MAX_VIDEOS, requests: MAX_REQUESTS });
  if (review.params.workload.trace) return;
  review.forbid(['popularityHalfLife'], 'needs a log in workload.trace');
}

function checkCatalogue({ params, report, forbid }: Review<LayeredParams>): void {
  const { workload, videos, layerRates, layerShape } = params;
  if (videos) return forbid(catalogueSchema.keyof().options, DECIDED_BY_VIDEOS);
  for (const [key, message] of unequalLists(params, statedLayers(params)?.max ?? 0)) {
    report(key, message);
  }
  if (layerShape?.meanRate) {
    report('layerShape.meanRate', 'has no effect: each layer keeps its own mean rate');
  }
  if (!workload.trace) return;
  forbid(['meanLength', 'lengthDistribution'], DECIDED_BY_TRACE);
  if (layerRates && !Array.isArray(layerRates)) {
    report('layerRates', 'expected a list of rates with a log, not a range');
  }
}

function checkVideos(review: Review<LayeredParams>): void {
  const { params, report, forbid } = review;
  const { workload, videos } = params;
  if (!videos) return;
  const names = new Set<string>();
  videos.forEach(({ name, popularity }, index) => {
    const path = `videos.${index}`;
    if (name && names.has(name)) report(`${path}.name`, 'is the name of an earlier video');
    if (name) names.add(name);
    if (!workload.trace) return;
    if (!name) report(`${path}.name`, 'is required, to find the video in the log');
    if (popularity !== undefined) report(`${path}.popularity`, DECIDED_BY_TRACE);
  });
  if (workload.trace) return;
  checkWorkloadOfList(review, videos);
  if (videos.every(({ popularity = 1 }) => [popularity].flat().every((weight) => weight === 0))) {
    report('videos', 'expected a video with popularity above zero');
  }
  if (videos.every(({ popularity }) => Array.isArray(popularity))) {
    forbid(['qualityMix'], 'has no effect, because every video lists its popularity by quality');
  }
}

function hasVbrLayers({ videos = [], layerShape }: LayeredParams): boolean {
  return (
    layerShape !== undefined ||
    videos.some(({ trace, layerRates }) => trace ?? layerRates?.some((l) => typeof l !== 'number'))
  );
}
