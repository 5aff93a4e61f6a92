// How far a sampled log's hit ratios are from the whole log's.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatValue } from '../src/engine/core/format.js';
import type { Trace } from '../src/engine/core/trace.js';
import { replay } from '../src/engine/models/replay/index.js';
import { runModel } from '../src/engine/models/run-model.testing.js';
import { DEFAULT_LIMITS } from '../src/formats/limits.js';
import { readTraceFiles } from '../src/formats/read-file.js';
import { bigLog, writeOracleGeneral } from './big-traces.js';
import { report } from './harness.js';

const CACHE_SIZES = [1e9, 10e9, 30e9];
const SAMPLES = [0.1, 0.01];
const DRAWS = 5;

function hitRatios(log: Trace): number[][] {
  return CACHE_SIZES.map((cacheSize) => {
    const { metrics } = runModel(
      replay,
      { workload: { trace: 'log' }, cacheSize },
      { traces: { log } },
    );
    return [metrics.hitRatio, metrics.byteHitRatio];
  });
}

const folder = mkdtempSync(join(tmpdir(), 'reelsim-sampling-'));
const path = join(folder, 'log');
const log = bigLog();
const truth = hitRatios(log);
const worst = SAMPLES.map(() => CACHE_SIZES.map(() => [0, 0]));
try {
  for (let draw = 0; draw < DRAWS; draw++) {
    // Other ids for the same objects give another sample.
    const objects = log.objects.map((object) => object + draw * log.objectCount);
    writeOracleGeneral({ ...log, objects }, path);
    for (const [row, sample] of SAMPLES.entries()) {
      const { trace } = await readTraceFiles([path], 'requests', { sample }, DEFAULT_LIMITS);
      worst[row] = hitRatios(trace).map((ratios, size) =>
        ratios.map((ratio, i) => Math.max(worst[row][size][i], Math.abs(ratio - truth[size][i]))),
      );
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}

SAMPLES.forEach((sample, row) =>
  CACHE_SIZES.forEach((cacheSize, size) =>
    ['hitRatio', 'byteHitRatio'].forEach((metric, i) => {
      const whole = `${metric} of ${formatValue(truth[size][i], 'ratio')}`;
      const name = `sample ${sample}, ${formatValue(cacheSize, 'bytes')}, ${whole}: worst error`;
      report({ name, value: 100 * worst[row][size][i], unit: 'points' });
    }),
  ),
);
