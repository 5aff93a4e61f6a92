import { InputError } from '../../core/input-error.js';
import type { JsonObject } from '../../core/json.js';
import { objectName, type RequestTrace } from '../../core/trace.js';
import { largest, mean } from '../../statistics/summary.js';
import { pathOfName } from '../../workload/object-names.js';
import { selectRows } from '../../workload/requests.js';
import { LEAST_SEGMENTS } from './doubts.js';
import { learnAudience, MAX_LEARNED_OBJECTS, unfitness } from './learn-audience.js';
import type { Hints, LearnedAudience } from './learn-audience.js';
import { contentOf } from './path-words.js';

/** A summary must be quick, so it learns from the start of a long log. */
const MAX_ROWS = 200_000;
const ROWS_GLANCED_AT = 100;

/** A log's audience in a few figures; undefined unless its paths tell it without a pattern. */
export function audienceSummary(log: RequestTrace): JsonObject | undefined {
  const { objects, objectCount } = log;
  if (unfitness(log) || objectCount > MAX_LEARNED_OBJECTS) return undefined;
  const paths = Array.from({ length: ROWS_GLANCED_AT }, (_, i) =>
    pathOfName(objectName(log, objects[Math.floor((i * objects.length) / ROWS_GLANCED_AT)])),
  );
  if (!paths.some((path) => contentOf(path) === 'video')) return undefined;
  const learned = learnAudience(startOf(log));
  return 'lack' in learned || areWholeVideos(learned) ? undefined : figuresOf(learned, log);
}

/** Files such as /vod/17.mp4 are named like segments, but nobody plays them in a row. */
function areWholeVideos({ visits, ladders }: LearnedAudience): boolean {
  return mean(visits.segments) < LEAST_SEGMENTS && ladders.every(({ rates }) => rates.length === 1);
}

/** The same by a user's hints. If nothing can be learned, an error says why. */
export function hintedSummary(log: RequestTrace, hints: Hints): JsonObject {
  const fault = unfitness(log);
  if (fault) throw InputError.at('pattern', fault);
  const learned = learnAudience(startOf(log), hints);
  if ('lack' in learned) throw InputError.at(learned.lack, learned.message);
  return figuresOf(learned, log);
}

function startOf(log: RequestTrace): RequestTrace {
  if (log.objects.length <= MAX_ROWS) return log;
  return selectRows(
    log,
    Int32Array.from({ length: MAX_ROWS }, (_, row) => row),
  );
}

function figuresOf(learned: LearnedAudience, log: RequestTrace): JsonObject {
  const { ladders, visits, byteShare, audioShare, warnings } = learned;
  const [{ segmentLength }] = ladders;
  const counts = new Int32Array(ladders.length);
  for (const title of visits.titles) counts[title]++;
  const span = visits.times[visits.times.length - 1];
  return {
    titles: ladders.length,
    liveTitles: ladders.filter(({ isLive }) => isLive).length,
    renditionRates: Array.from(ladders[counts.indexOf(largest(counts))].rates, Math.round),
    segmentLength,
    viewings: visits.times.length,
    ...(span > 0 && { arrivalRate: visits.times.length / span }),
    meanViewingTime: mean(visits.segments) * segmentLength,
    byteShare,
    ...(audioShare > 0 && { audioShare }),
    ...(log.objects.length > MAX_ROWS && { fromFirstRequests: MAX_ROWS }),
    ...(warnings.length > 0 && { warnings: warnings.map(({ message }) => message) }),
  };
}
