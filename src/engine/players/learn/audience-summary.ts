import type { JsonObject } from '../../core/json.js';
import { objectName, type RequestTrace } from '../../core/trace.js';
import { largest, mean } from '../../statistics/summary.js';
import { pathOfName } from '../../workload/object-names.js';
import { selectRows } from '../../workload/requests.js';
import { guessPlaces } from './guess-places.js';
import { learnAudience, MAX_LEARNED_OBJECTS } from './learn-audience.js';

/** A summary must be quick, so it learns from the start of a long log. */
const MAX_ROWS = 200_000;
const ROWS_GLANCED_AT = 100;

/** A log's audience in a few figures; undefined unless its paths tell it without a pattern. */
export function audienceSummary(whole: RequestTrace): JsonObject | undefined {
  const { objects, objectCount, sampleRate } = whole;
  if (!whole.nameBytes || sampleRate < 1 || objectCount > MAX_LEARNED_OBJECTS) return undefined;
  const paths = Array.from({ length: ROWS_GLANCED_AT }, (_, i) =>
    pathOfName(objectName(whole, objects[Math.floor((i * objects.length) / ROWS_GLANCED_AT)])),
  );
  if (!guessPlaces(paths).some(Boolean)) return undefined;
  const isCut = objects.length > MAX_ROWS;
  const learned = learnAudience(
    isCut
      ? selectRows(
          whole,
          new Int32Array(MAX_ROWS).map((_, row) => row),
        )
      : whole,
  );
  if ('lack' in learned) return undefined;

  const { ladders, visits, byteShare } = learned;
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
    ...(isCut && { fromFirstRequests: MAX_ROWS }),
  };
}
