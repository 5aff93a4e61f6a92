import { execFileSync } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { mixBits, Random } from '../src/engine/core/random.js';
import { Cache } from '../src/engine/policies/cache.js';
import { WeightedSampler } from '../src/engine/structures/weighted-sampler.js';
import { zipfPopularity } from '../src/engine/workload/popularity.js';

const PART_ROWS = 50_000;
const SECONDS = 20_000;
const AGENT = 'Mozilla/5.0 (SMART-TV; Linux; Tizen 6.0) AppleWebKit/537.36 Player/4.2';

/** The LRU cache that gives a log its status holds about a tenth of the files. */
export const loggedCacheSize = (rows: number): number => 1e4 * rows;

/** Writes a combined log of nginx with a cache status, at 200 bytes a line. `onPart` sees it too. */
export function writeAccessLog(
  path: string,
  rows: number,
  onPart?: (lines: string, firstRow: number) => void,
): void {
  const objectCount = rows / 10;
  const sampler = new WeightedSampler(zipfPopularity(objectCount, 0.9));
  const cache = new Cache({
    policy: { name: 'lru' },
    capacity: loggedCacheSize(rows),
    objectCount,
  });
  const random = new Random(1);
  const clocks = Array.from({ length: SECONDS }, (_, second) =>
    new Date(second * 1000).toISOString().slice(11, 19),
  );
  const file = openSync(path, 'w');
  for (let first = 0; first < rows; first += PART_ROWS) {
    const lines = Array.from({ length: PART_ROWS }, (_, row) => {
      const [object, viewer] = [sampler.draw(random), random.below(50_000)];
      const clock = clocks[Math.floor(((first + row) * SECONDS) / rows)];
      const url = `/vod/title-${(mixBits(object) >>> 0) % 100_000}/1080p/seg-${object}.m4s`;
      const bytes = 1000 + ((mixBits(~object) >>> 0) % 2_000_000);
      const hit = cache.lookup(object);
      if (!hit) cache.insert(object, bytes);
      return (
        `10.0.${viewer >> 8}.${viewer & 255} - - [03/Mar/2026:${clock} +0000] "GET ${url} HTTP/2.0" ` +
        `200 ${bytes} "-" "${AGENT}" ${hit ? 'HIT 0.002' : 'MISS 0.135'}\n`
      );
    }).join('');
    writeSync(file, lines);
    onPart?.(lines, first);
  }
  closeSync(file);
}

/** The seconds that mawk takes to tally the log's URLs and bytes. */
export function tally(path: string): number {
  const start = performance.now();
  const program = '{ n[$7]++; b[$7] += $10 } END { for (url in n) urls++; print urls }';
  execFileSync('mawk', [program, path]);
  return (performance.now() - start) / 1000;
}
