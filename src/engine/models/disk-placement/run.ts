import type { Random } from '../../core/random.js';
import { share } from '../../statistics/summary.js';
import type { Inputs } from '../../core/trace-ref.js';
import { listedPopularity, videoName } from '../../workload/video-list.js';
import type { RunOutput } from '../model.js';
import type { PlacementMetric } from './metrics.js';
import { type PlacementParams } from './params.js';
import { PlacementArray } from './placement-array.js';
import { Planner } from './planner.js';

export function run(
  params: PlacementParams,
  inputs: Inputs,
  random: Random,
): RunOutput<PlacementMetric> {
  const { videos, plannedZipf } = params;
  const { zipf } = params.workload;
  const offered = listedPopularity(videos, zipf);
  const plannedWeights = videos.map((video) => ({ popularity: video.plannedPopularity }));
  const isPlannedApart = plannedZipf !== undefined || videos[0].plannedPopularity !== undefined;
  const planned = isPlannedApart ? listedPopularity(plannedWeights, plannedZipf ?? zipf) : offered;

  const array = new PlacementArray(params, inputs, random);
  const planner = new Planner(array, params.minServedRatio, random.stream('requests'));
  const layout = planner.plan(params.replication, planned);
  const { capacity, typical, served } = planner.judge(layout, offered, params.streams);
  const requests = params.streams ?? Math.max(1, typical);
  const copies = array.copiesIn(layout);
  return {
    metrics: {
      typicalStreams: typical,
      capacityStreams: capacity,
      servedRatio: Math.min(1, served(requests) / requests),
      capacityUtilisation: share(served(requests), capacity),
    },
    details: {
      copies,
      videos: {
        name: videos.map(videoName),
        copies,
        popularity: [...offered],
        streamsPerGroup: array.meanLimits,
      },
      layout,
    },
  };
}
