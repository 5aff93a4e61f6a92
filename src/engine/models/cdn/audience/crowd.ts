import { formatValue } from '../../../core/format.js';
import { InputError, LimitError } from '../../../core/input-error.js';
import { BITS_PER_BYTE } from '../../../core/units.js';
import type { Random } from '../../../core/random.js';
import type { Inputs } from '../../../core/trace-ref.js';
import type { RequestTrace } from '../../../core/trace.js';
import type { Warning } from '../../../core/warning.js';
import type { Ladder } from '../../../players/ladder.js';
import {
  learnAudience,
  MAX_LEARNED_OBJECTS,
  unfitness,
} from '../../../players/learn/learn-audience.js';
import { scaleVisits } from '../../../players/learn/scale-visits.js';
import { caveats } from '../../../simulation/caveats.js';
import { Catalogue, type Videos } from '../../../workload/catalogue.js';
import { demandOf, type Recipe } from '../../../workload/demand.js';
import { createPlayback } from '../../../workload/playback.js';
import { normalise, requestCounts } from '../../../workload/popularity.js';
import { listedWeights } from '../../../workload/video-list.js';
import { Viewers } from '../../../workload/viewers.js';
import type { Warmup } from '../../../workload/warmup.js';
import { prepareLog } from '../log/prepared-log.js';
import { laddersOf } from './ladders.js';
import { DEFAULTS, MAX_SESSIONS, sessionsOf, type AudienceParams } from './params.js';

/** What there is to watch, and who comes to watch it. */
export interface Crowd {
  readonly ladders: readonly Ladder[];
  readonly viewers: Viewers;
  /** The first segment of each viewer, or else 0, and the most that its player will fetch. */
  readonly starts?: Int32Array;
  readonly segments: Int32Array;
  /** What a log says of the caches. */
  readonly loggedEdges: number;
  readonly missTime?: number;
  readonly warnings: readonly Warning[];
}

export function crowdOf(
  audience: AudienceParams,
  warmup: Warmup,
  inputs: Inputs,
  random: Random,
): Crowd {
  return audience.trace
    ? learned(audience, warmup, inputs.trace(audience.trace), random)
    : drawn(audience, warmup, inputs, random);
}

/** A catalogue knows a title by its highest rendition. */
function videosOf(ladders: readonly Ladder[]): Videos {
  return {
    rates: Float64Array.from(ladders, topRate),
    sizes: Float64Array.from(ladders, (ladder) => bytesOf(ladder, ladder.segments)),
  };
}

const topRate = ({ rates }: Ladder): number => rates[rates.length - 1];

const bytesOf = (ladder: Ladder, segments: number): number =>
  (segments * ladder.segmentLength * topRate(ladder)) / BITS_PER_BYTE;

function drawn(audience: AudienceParams, warmup: Warmup, inputs: Inputs, random: Random): Crowd {
  const ladders = laddersOf(audience, inputs);
  const { zipf = DEFAULTS.zipf, arrivalRate = DEFAULTS.arrivalRate, playback } = audience;
  const workload = { objects: ladders.length, zipf, requests: sessionsOf(audience), arrivalRate };
  // Counted in segments, so that one playback serves titles of any segment length.
  const habits = playback && createPlayback(playback, 1);
  const recipe: Recipe = {
    describe: () => videosOf(ladders),
    // Never called: a log's rows are segments, and not viewings as `demandOf` takes them.
    recognise: () => videosOf(ladders),
    weights: listedWeights(audience.videos),
    playback: habits && {
      draw: (_, stops, title) =>
        bytesOf(ladders[title], habits.draw(ladders[title].segments, stops)),
    },
  };
  const demand = demandOf({ ...audience, workload, warmup }, recipe, inputs, random);
  const viewers = demand.viewers();
  const segments = viewers.objects.map((title) => ladders[title].segments);
  const { warnings } = caveats(demand, { hasLoad: workload.requests > 1 });
  return { ladders, viewers, segments, loggedEdges: 0, warnings };
}

function learned(
  audience: AudienceParams,
  warmup: Warmup,
  log: RequestTrace,
  random: Random,
): Crowd {
  const field = 'params.audience.trace';
  const fault = unfitness(log);
  if (fault) throw InputError.at(field, fault);
  if (log.objectCount > MAX_LEARNED_OBJECTS) {
    throw LimitError.at(field, `has more than ${formatValue(MAX_LEARNED_OBJECTS)} objects`);
  }
  const { pattern, segmentLength, live, scale = DEFAULTS.scale } = audience;
  const found = learnAudience(log, { pattern, segmentLength, live });
  if ('lack' in found) throw InputError.at(`params.audience.${found.lack}`, found.message);
  if (found.visits.times.length * scale > MAX_SESSIONS) {
    const message = `makes more than ${formatValue(MAX_SESSIONS)} viewings`;
    throw LimitError.at('params.audience.scale', message);
  }
  const { rowsByEdge, missTime } = prepareLog(log);
  const { ladders } = found;
  const {
    times,
    titles: objects,
    starts,
    segments,
    edges,
  } = scaleVisits(found.visits, scale, random.stream('scale'));
  const arrivals = { objectCount: ladders.length, objects, times };
  const catalogue = new Catalogue(normalise(requestCounts(arrivals)), videosOf(ladders));
  const extents = times.map((_, row) => bytesOf(ladders[objects[row]], segments[row]));
  return {
    ladders,
    viewers: new Viewers(catalogue, { ...arrivals, extents, edges }, warmup),
    starts,
    segments,
    loggedEdges: rowsByEdge.length,
    missTime,
    warnings: found.warnings,
  };
}
