import type { Random } from '../../../core/random.js';
import { mean } from '../../../statistics/summary.js';
import type { Inputs } from '../../../core/trace-ref.js';
import { drawArrivals, loggedRequests, type Arrivals } from '../../../workload/requests.js';
import { vbrOptions, type LayeredParams } from '../params.js';
import { Catalogue } from './catalogue.js';
import { LayerSource } from '../../../workload/layer-source.js';
import { listedVideos } from './listed.js';
import { loggedDemand } from './logged-demand.js';
import { PAPER_MEAN_LENGTH } from './schema.js';
import { syntheticCatalogue } from './synthetic.js';

/** What there is to watch, and who asks for it. */
export interface Demand {
  readonly catalogue: Catalogue;
  /** Requests a second. */
  readonly arrivalRate: number;
  /** Rows of a log that name none of the listed videos. */
  readonly unlistedRequests?: number;
  /** The requests to simulate. Their objects are the catalogue's streams. */
  arrivals(): Arrivals;
}

export function demandOf(params: LayeredParams, inputs: Inputs, random: Random): Demand {
  const { workload, videos, qualityMix } = params;
  const source = new LayerSource(vbrOptions(params), inputs, random.stream('frames'));
  if (workload.trace) return loggedDemand(loggedRequests(workload, inputs), params, source, random);

  const catalogue = videos
    ? Catalogue.of(listedVideos(videos, qualityMix, source))
    : syntheticCatalogue(params, workload, source, random.stream('catalogue'));
  const meanLength = videos ? mean(catalogue.lengths) : (params.meanLength ?? PAPER_MEAN_LENGTH);
  // λ = M / 3T, which is one request in 10.8 s. The paper prints it as 10.8 a second.
  const { requests, arrivalRate = catalogue.videoCount / (3 * meanLength) } = workload;
  return {
    catalogue,
    arrivalRate,
    arrivals: () => drawArrivals(catalogue.popularity, { requests, arrivalRate }, random),
  };
}
