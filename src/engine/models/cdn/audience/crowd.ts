import { formatValue } from '../../../core/format.js';
import { InputError, LimitError } from '../../../core/input-error.js';
import type { Random } from '../../../core/random.js';
import type { Inputs } from '../../../core/trace-ref.js';
import type { RequestTrace } from '../../../core/trace.js';
import type { Warning } from '../../../core/warning.js';
import type { Ladder } from '../../../players/ladder.js';
import { learnAudience, MAX_LEARNED_OBJECTS } from '../../../players/learn/learn-audience.js';
import { scaleVisits } from '../../../players/learn/scale-visits.js';
import type { Visits } from '../../../players/learn/visits.js';
import { createPlayback } from '../../../workload/playback.js';
import { drawShiftingArrivals } from '../../../workload/shifting-demand.js';
import { listedPopularity } from '../../../workload/video-list.js';
import { prepareLog } from '../log/prepared-log.js';
import { laddersOf } from './ladders.js';
import { DEFAULTS, MAX_SESSIONS, sessionsOf, type AudienceParams } from './params.js';

/** What there is to watch, and who comes to watch it. */
export interface Crowd {
  readonly ladders: readonly Ladder[];
  readonly visits: Visits;
  /** Seconds that each will watch. Without it, all of its segments. */
  readonly seconds?: Float64Array;
  /** What a log says of the caches. */
  readonly loggedEdges: number;
  readonly missTime?: number;
  readonly warnings: readonly Warning[];
}

export function crowdOf(audience: AudienceParams, inputs: Inputs, random: Random): Crowd {
  return audience.trace
    ? learned(audience, inputs.trace(audience.trace), random)
    : drawn(audience, inputs, random);
}

function drawn(audience: AudienceParams, inputs: Inputs, random: Random): Crowd {
  const ladders = laddersOf(audience, inputs);
  const { zipf = DEFAULTS.zipf, arrivalRate = DEFAULTS.arrivalRate, playback } = audience;
  const popularity = listedPopularity(audience.videos ?? ladders.map(() => ({})), zipf);
  const workload = { requests: sessionsOf(audience), arrivalRate };
  const { times, objects } = drawShiftingArrivals(popularity, workload, audience, random);
  // Counted in segments, so that one playback serves titles of any segment length.
  const habits = playback && createPlayback(playback, 1);
  const stops = random.stream('playback');
  const segments = objects.map((title) => ladders[title].segments);
  const seconds =
    habits &&
    Float64Array.from(
      objects,
      (title, row) => habits.draw(segments[row], stops) * ladders[title].segmentLength,
    );
  const visits = { times: Float64Array.from(times), titles: objects, segments };
  return { ladders, visits, seconds, loggedEdges: 0, warnings: [] };
}

function learned(audience: AudienceParams, log: RequestTrace, random: Random): Crowd {
  const field = 'params.audience.trace';
  if (log.sampleRate < 1) throw InputError.at(field, 'needs a whole log, not a sampled one');
  if (!log.nameBytes) throw InputError.at(field, 'needs the paths, and this log has no names');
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
  const message =
    `Only ${formatValue(found.byteShare, 'ratio')} of the log's bytes were told as video segments, ` +
    'and the rest is not played. Check audience.pattern against the URLs.';
  return {
    ladders: found.ladders,
    visits: scaleVisits(found.visits, scale, random.stream('scale')),
    loggedEdges: rowsByEdge.length,
    missTime,
    warnings: found.byteShare < 0.8 ? [{ code: 'partial-log', message }] : [],
  };
}
