import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../src/formats/limits.js';
import { combined, written } from '../src/formats/requests/night.testing.js';
import { ROOT, scratchFolder } from './support/reelsim.js';

const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

// A thread that fails is made up for in silence, so only this shows that real ones start.
it('reads a log in two real threads as in one', async () => {
  const path = join(folder, 'access.log');
  writeFileSync(path, written((r) => `${combined(r)} ${r.cache} 0.250`).repeat(3000));
  const built = pathToFileURL(join(ROOT, 'dist/formats/read-file.js')).href;
  const { readTraceFiles } = await import(built);
  const readIn = (threads: number) =>
    readTraceFiles([path], 'requests', {}, DEFAULT_LIMITS, { threads, leastBytes: 1000 });
  const [one, two] = [await readIn(1), await readIn(2)];
  expect([two.threads, two.summary.requests, two.summary.loggedHits]).toEqual([2, 15_000, 6000]);
  expect([two.trace, two.summary]).toEqual([one.trace, one.summary]);
});
