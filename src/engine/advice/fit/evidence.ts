import { CacheStatus, isLoggedHit } from '../../core/cache-status.js';
import { mixBits } from '../../core/random.js';
import type { PreparedLog } from '../../models/cdn/log/prepared-log.js';
import { LruStack } from '../../policies/lru-stack.js';
import type { FileKind, FileKinds } from '../file-kinds.js';
import { byEdge } from './by-edge.js';
import { Feature } from './thresholds.js';

const MOST_ROWS = 60_000;
const AFTER_A_HIT = 255;

/** Repeated requests, each with what the real cache had done with its file until then. */
export interface Evidence {
  readonly fileKinds: readonly FileKind[];
  readonly hits: Uint8Array;
  readonly kinds: Uint8Array;
  /** Seconds since the log began. */
  readonly times: Float64Array;
  /** The misses of its file since the last hit. After a hit, it is more than any `minUses`. */
  readonly missesBefore: Uint8Array;
  /** The least bytes in which LRU would still have held the file. */
  readonly distances: Feature;
  /** Seconds since the file was last asked for, and at least how long since it was fetched. */
  readonly pauses: Feature;
  readonly ages: Feature;
}

/** `stored` gives the bytes that a file takes in the cache. */
export function gatherEvidence(
  prepared: PreparedLog,
  fileKinds: FileKinds,
  stored: (bytes: number) => number,
): Evidence {
  const { log, arrivals, order, files: logged, missTime = 0 } = prepared;
  const statuses = log.cacheStatuses as Uint8Array;
  const keptBelow = (MOST_ROWS / arrivals.length) * 2 ** 32;
  const rows: number[][] = [];
  for (const { places, files, fileCount } of byEdge(prepared)) {
    const stack = new LruStack(fileCount);
    const [asked, fetched] = [0, 1].map(() => new Float64Array(fileCount));
    const misses = new Uint8Array(fileCount);
    for (let i = 0; i < files.length; i++) {
      const place = places ? places[i] : i;
      const row = order ? order[place] : place;
      const status = statuses[row];
      if (status === CacheStatus.unknown || status === CacheStatus.passed) continue;
      const file = files[i];
      const now = arrivals[place];
      const hit = isLoggedHit(status);
      const distance = stack.request(file, stored(logged.sizes[logged.ofRow[row]]));
      if (distance === Infinity) fetched[file] = now;
      // What happens during a fetch is a matter of collapsing, which only a simulation can tell.
      else if (now >= fetched[file] && mixBits(row) >>> 0 < keptBelow) {
        const kind = fileKinds.of(logged.ofRow[row]);
        const [pause, age] = [now - asked[file], now - fetched[file]];
        rows.push([Number(hit), kind, now, misses[file], distance / log.sampleRate, pause, age]);
      }
      asked[file] = now;
      if (!hit) fetched[file] = now + missTime;
      misses[file] = hit ? AFTER_A_HIT : (misses[file] % AFTER_A_HIT) + 1;
    }
  }
  const column = (index: number): Float64Array => Float64Array.from(rows, (row) => row[index]);
  return {
    fileKinds: fileKinds.kinds,
    hits: new Uint8Array(column(0)),
    kinds: new Uint8Array(column(1)),
    times: column(2),
    missesBefore: new Uint8Array(column(3)),
    distances: new Feature(column(4)),
    pauses: new Feature(column(5)),
    ages: new Feature(column(6)),
  };
}
