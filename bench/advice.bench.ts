// `reelsim advise` on a generated nginx log of 10 million lines, beside mawk's tally of it.
// HUGE=1 npm run bench -- advice   also runs it once on 100 million lines, which take 20 GB of disk.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Advice } from '../src/engine/advice/advice.js';
import { loggedCacheSize, tally, writeAccessLog } from './access-log.js';
import { median, report, reportTurns } from './harness.js';

const ROWS = Number(process.env.ROWS ?? 10_000_000);
const TURNS = 3;
const CLI = join(import.meta.dirname, '../dist/cli/main.js');
const PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function advise(path: string, rows: number): { seconds: number; gigabytes: number; error: number } {
  const start = performance.now();
  const command = ['--import', PEAK, CLI, 'advise', path, '--server=nginx', '--goal=75%', '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const { best, today } = JSON.parse(stdout) as Advice;
  if (!best.met) throw new Error('the goal was not met');
  const error = Math.abs((today?.space ?? 0) / loggedCacheSize(rows) - 1);
  return { seconds, gigabytes: Number(stderr.trim().split('\n').at(-1)) / 1e6, error };
}

const folder = mkdtempSync(join(tmpdir(), 'reelsim-bench-'));
try {
  const log = join(folder, 'access.log');
  writeAccessLog(log, ROWS);
  const turns = Array.from({ length: TURNS }, () => ({ mawk: tally(log), ...advise(log, ROWS) }));
  const seconds = turns.map((turn) => turn.seconds);
  reportTurns({ name: `advise on ${ROWS / 1e6} million lines`, unit: 's' }, seconds);
  reportTurns(
    { name: 'its time over mawk’s', unit: 'times', atMost: 4 },
    turns.map((turn) => turn.seconds / turn.mawk),
  );
  report({ name: 'its memory', value: turns[0].gigabytes, unit: 'GB' });
  report({ name: 'the error of the fitted size', value: 100 * turns[0].error, unit: '%' });

  if (process.env.HUGE) {
    writeAccessLog(log, 10 * ROWS);
    const huge = advise(log, 10 * ROWS);
    report({
      name: 'ten times the lines',
      value: huge.seconds / median(seconds),
      unit: 'times',
      atMost: 12,
    });
    report({ name: 'its memory', value: huge.gigabytes, unit: 'GB', atMost: 4 });
    report({ name: 'the error of the fitted size', value: 100 * huge.error, unit: '%' });
  }
} finally {
  rmSync(folder, { recursive: true });
}
