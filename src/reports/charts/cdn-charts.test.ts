import { expect, it } from 'vitest';
import { CacheStatus } from '../../engine/core/cache-status.js';
import { Plan } from '../../engine/experiment/plan.js';
import { namedLog, runOn } from '../../engine/models/cdn/cdn.testing.js';
import { cdn } from '../../engine/models/cdn/index.js';
import { runModel } from '../../engine/models/run-model.testing.js';
import { chartSpec } from '../chart-spec.js';
import { renderChart } from '../render-chart.js';

const { scenario } = new Plan({ model: 'cdn' });
const logged = runOn(
  namedLog(
    [0, 1, 2].map((time) => [time, '/a']),
    { cacheStatuses: new Uint8Array(3).fill(CacheStatus.hit) },
  ),
);
const watched = runModel(cdn, { audience: { sessions: 1, length: 40 } });

it.each([
  ['hitRatio', logged, ['Simulated', 'As logged']],
  ['misses', logged, ['Cause', 'Cold', 'Concurrent']],
  ['buffer', watched, ['Buffer', 'Rendition']],
])('draws %s over time', async (y, { details }, words) => {
  const spec = chartSpec(scenario, [{ params: {}, metrics: {}, details }], { x: 'time', y });
  const svg = await renderChart(spec, 'svg');
  expect(svg).not.toMatch(/NaN|undefined/);
  for (const word of words) expect(svg).toContain(`>${word}<`);
});
