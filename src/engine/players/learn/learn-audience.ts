import { objectName, type RequestTrace } from '../../core/trace.js';
import type { Warning } from '../../core/warning.js';
import { largest, percentile, share, sum } from '../../statistics/summary.js';
import { NONE } from '../../structures/index-list.js';
import { largestByObject } from '../../workload/catalogue.js';
import type { Ladder } from '../ladder.js';
import { audioPerSegment } from './audio.js';
import { doubtsOf } from './doubts.js';
import { encodingOf, gatherTitles, sharedRenditions } from './logged-titles.js';
import { placeObjects } from './place-objects.js';
import { findVisits, type Visits } from './visits.js';

export const MAX_LEARNED_OBJECTS = 3_000_000;

/** Viewers of a live channel all play within about this many segments of one another. */
const LIVE_SPREAD = 8;
const LEAST_LIVE_VISITS = 5;
/** Requests that come faster than this are no player's steady pace. */
const SHORTEST_SEGMENT = 0.2;

/** What the user knows, where the log may not tell. */
export interface Hints {
  readonly pattern?: string;
  readonly segmentLength?: number;
  readonly live?: boolean;
}

export interface LearnedAudience {
  readonly ladders: readonly Ladder[];
  readonly visits: Visits;
  /** The shares of the log's bytes that were told as segments, and as those of audio alone. */
  readonly byteShare: number;
  readonly audioShare: number;
  readonly warnings: readonly Warning[];
}

/** The hint without which nothing can be learned. */
export interface Unlearned {
  readonly lack: keyof Hints;
  readonly message: string;
}

const lastLearned = new WeakMap<RequestTrace, [key: string, LearnedAudience | Unlearned]>();

/** Why nothing can be learned from a log, whatever the hints. */
export function unfitness({ sampleRate, nameBytes }: RequestTrace): string | undefined {
  if (sampleRate < 1) return 'needs a whole log, not a sampled one';
  return nameBytes ? undefined : 'needs the paths, and this log has no names';
}

/** The titles and viewings of an HLS or DASH log that has its names. */
export function learnAudience(log: RequestTrace, hints: Hints = {}): LearnedAudience | Unlearned {
  const key = JSON.stringify(hints);
  let known = lastLearned.get(log);
  if (known?.[0] !== key) lastLearned.set(log, (known = [key, learn(log, hints)]));
  return known[1];
}

function learn(log: RequestTrace, hints: Hints): LearnedAudience | Unlearned {
  const sizes = largestByObject(log, log.sizes);
  const { paths, places, isAudio, hasRanges } = placeObjects(log, sizes, hints.pattern);
  const { titles, clashShare, ...placed } = gatherTitles(places, sizes);
  if (titles.length === 0) {
    const sample = JSON.stringify(
      objectName(log, log.objects[log.objects.length >> 1]).slice(0, 200),
    );
    const unmatched = hints.pattern?.includes('{segment}')
      ? 'matches no path'
      : 'has no {segment}, and matches no file that is fetched by byte ranges';
    const why = hints.pattern ? unmatched : 'is required, since no path looks like a segment';
    return { lack: 'pattern', message: `${why}; one in the log is ${sample}` };
  }
  const visits = findVisits(log, placed);
  const segmentLength = hints.segmentLength ?? Math.round(10 * visits.pace) / 10;
  if (segmentLength < SHORTEST_SEGMENT && !hints.segmentLength) {
    const message = 'is required, since no viewer in the log keeps a steady pace';
    return { lack: 'segmentLength', message };
  }
  const rowsOf = titles.map((): number[] => []);
  visits.titles.forEach((title, row) => rowsOf[title].push(row));
  const shared = sharedRenditions(titles);
  const audio = audioPerSegment(log, paths, isAudio, placed);
  const ladders = titles.map((title, index) => {
    const rows = rowsOf[index];
    const isLive = hints.live ?? (title.isNamedLive || keepTogether(visits, rows, segmentLength));
    const segments = isLive ? largest(rows.map((row) => visits.segments[row])) : title.segments;
    // One who seeks back has fetched more than there is from its start.
    for (const row of isLive ? [] : rows) {
      visits.segments[row] = Math.min(visits.segments[row], segments - (visits.starts?.[row] ?? 0));
    }
    const encoding = encodingOf(title, shared, segmentLength, audio.bytes[index]);
    return { name: title.name, ...encoding, segmentLength, segments, isLive };
  });
  const told = log.sizes.filter((_, row) => placed.titleOf[log.objects[row]] !== NONE);
  const [byteShare, audioShare] = [sum(told) + audio.total, audio.total].map((bytes) =>
    share(bytes, sum(log.sizes)),
  );
  const [hasViewers, isPaceGiven] = [!!log.viewers, !!hints.segmentLength];
  const warnings = doubtsOf({
    titles,
    ladders,
    visits,
    byteShare,
    clashShare,
    hasRanges,
    hasViewers,
    isPaceGiven,
  });
  return { ladders, visits, byteShare, audioShare, warnings };
}

/** Whether viewers who come far apart still start where the others are. */
function keepTogether({ times, starts }: Visits, rows: number[], segmentLength: number): boolean {
  if (rows.length < LEAST_LIVE_VISITS) return false;
  const spread = (of: (row: number) => number): number => {
    const sorted = Float64Array.from(rows, of).sort();
    return percentile(sorted, 0.9) - percentile(sorted, 0.1);
  };
  const arrival = (row: number): number => times[row] / segmentLength;
  const lag = (row: number): number => arrival(row) - (starts?.[row] ?? 0);
  return spread(lag) < LIVE_SPREAD && spread(arrival) > 2 * LIVE_SPREAD;
}
