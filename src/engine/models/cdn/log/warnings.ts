import { formatValue } from '../../../core/format.js';
import type { Warning } from '../../../core/warning.js';
import { coldStart, type ColdStart } from '../../../workload/cold-start.js';
import type { CdnSetup } from '../params.js';
import type { MeasuredLog } from './measure-log.js';

/** A model this far from the log, or right on fewer rows, is not the cache that wrote it. */
const MAX_GAP = 0.05;
const MIN_AGREEMENT = 0.85;
/** Origin traffic needs this many billing intervals for its 95th percentile to leave one out. */
const MIN_INTERVALS = 20;

export function poorFit({ metrics }: MeasuredLog): Warning[] {
  const { hitRatio = 0, loggedHitRatio, agreement = 1 } = metrics;
  if (loggedHitRatio === undefined) return [];
  if (Math.abs(hitRatio - loggedHitRatio) <= MAX_GAP && agreement >= MIN_AGREEMENT) return [];
  const [ours, theirs, same] = [hitRatio, loggedHitRatio, agreement].map((ratio) =>
    formatValue(ratio, 'ratio'),
  );
  const message =
    `The model hits ${ours} where the log shows ${theirs}, and they agree on ${same} of the rows. ` +
    'That is expected of a change that you are trying. If this is meant to be the cache that wrote ' +
    'the log, check its size, lifetimes and server, and set warmup; `reelsim advise` can fit them.';
  return [{ code: 'poor-fit', message }];
}

/** Where a file is asked for in ranges, its first request is still the only one that must miss. */
export function coldStartOf({ played, metrics }: MeasuredLog): ColdStart {
  const { log, files, arrivals } = played.prepared;
  const { hitRatio = 0, requests = 0, requestedBytes = 0 } = metrics;
  const asked = { objects: files.ofRow, objectCount: files.sizes.length, times: arrivals };
  return coldStart(asked, played.window.firstRow, {
    ...{ hitRatio, requests, requestedBytes },
    requestsOf: () => 1 / log.sampleRate,
    bytesOf: (row) => log.sizes[row] / log.sampleRate,
  });
}

/** A month's cost from too few intervals, or a lifetime that the run is too short to see end. */
export function tooShort(setup: CdnSetup, { played: { window } }: MeasuredLog): Warning[] {
  const { maxAge } = setup.origin;
  const span = formatValue(window.end, 'seconds');
  if (setup.prices?.perOriginMbps && window.seconds < MIN_INTERVALS * setup.billingInterval) {
    const message =
      `The measured time holds fewer than ${MIN_INTERVALS} billing intervals, so the 95th percentile ` +
      'that is priced is only the busiest of them. Use a longer workload.';
    return [{ code: 'short-run', message }];
  }
  if (typeof maxAge !== 'number' || maxAge < window.end || setup.origin.rules?.length) return [];
  const message =
    `The requests span ${span}, which is less than origin.maxAge, so nothing has had time to ` +
    'expire. To see what the lifetime costs, use a workload several times as long as it.';
  return [{ code: 'short-run', message }];
}

export function unusedRules({ origin }: CdnSetup, { played }: MeasuredLog): Warning[] {
  const globs = origin.rules?.map(({ match }) => match) ?? [];
  if (globs.length === 0) return [];
  const { files } = played.prepared;
  const matches = files.firstMatches(globs);
  const unused = globs.findIndex((_, rule) => !matches.includes(rule + 1));
  if (unused < 0) return [];
  const message =
    `origin.rules.${unused} applies to no file: no path matches ${JSON.stringify(globs[unused])}, ` +
    `or an earlier rule takes them all. A path in the log is ${JSON.stringify(files.pathOf(files.ofRow[0]).slice(0, 200))}.`;
  return [{ code: 'odd-value', message }];
}
