import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../src/formats/limits.js';
import { combined, written } from '../src/formats/requests/night.testing.js';
import { reelsim, ROOT, scratchFolder } from './support/reelsim.js';

const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

const LINES = written((r) => `${combined(r)} ${r.cache} 0.250`);

// A thread that fails is made up for in silence, so only these show that real ones start.
it('reads a log in two real threads as in one', async () => {
  const path = join(folder, 'access.log');
  writeFileSync(path, LINES.repeat(3000));
  const built = pathToFileURL(join(ROOT, 'dist/formats/read-file.js')).href;
  const { readTraceFiles } = await import(built);
  const readIn = (threads: number) =>
    readTraceFiles([path], 'requests', {}, DEFAULT_LIMITS, { threads, shareBytes: 200_000 });
  const [one, two] = [await readIn(1), await readIn(2)];
  expect([two.threads, two.summary.requests, two.summary.loggedHits]).toEqual([2, 15_000, 6000]);
  expect([two.trace, two.summary]).toEqual([one.trace, one.summary]);
});

it('reads in two threads from the command line, which is bundled', async () => {
  const file = ['1.gz', '2.gz'];
  const repeats = Math.ceil(13e6 / LINES.length);
  for (const name of file) {
    writeFileSync(join(folder, name), gzipSync(LINES.repeat(repeats), { level: 0 }));
  }
  const scenario = join(folder, 'scenario.json');
  const params = { workload: { trace: { file } }, cacheObjects: 3 };
  writeFileSync(scenario, JSON.stringify({ model: 'replay', params }));
  const spy = join(folder, 'spy.cjs');
  writeFileSync(
    spy,
    `process.on('worker', (thread) => thread.on('message', ({ report }) => {
      if (report) console.error('a thread read', report.soundRows, 'lines');
    }));`,
  );
  const { stdout, stderr } = await reelsim(['run', scenario, '--json', '--threads', '2'], {
    NODE_OPTIONS: `--require ${JSON.stringify(spy)}`,
  });
  expect(stderr).toContain(`a thread read ${8 * repeats} lines`);
  expect(JSON.parse(stdout).points[0].metrics).toMatchObject({
    requests: { mean: 10 * repeats },
    misses: { mean: 3 },
  });
});
