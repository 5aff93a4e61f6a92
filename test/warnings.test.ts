import { join } from 'node:path';
import { expect, it } from 'vitest';
import { reelsim } from './support/reelsim.js';
import { csvLog, runLocally, withFiles } from './support/samples.js';
import { useService } from './support/stack.js';

const service = useService();

const SIGNED = csvLog().replace(
  /\.mp4/g,
  (_, at) => `.mp4?token=${(at * 7919).toString(16).padStart(24, 'a')}`,
);
const on = (trace) => ({
  model: 'replay',
  params: { workload: { trace, requests: 1000 } },
  sweep: { cacheSize: ['500kB', 1, '5MB'] },
});

it('shows each kind once, with its points, wherever the result is shown', async () => {
  const { api } = service;
  await api.upload('name=signed.csv&kind=requests', SIGNED).expect(201);
  const { id, warnings } = await api.run(on('signed.csv'));
  expect(warnings).toMatchObject([
    { code: 'reader', message: expect.stringContaining('"signed.csv"'), points: [0, 1, 2] },
    { code: 'partial-log', pointCount: 3 },
    { code: 'cold-start' },
    { code: 'odd-value', message: expect.stringContaining('write 1.5MB'), points: [1] },
  ]);
  expect((await api.read(`/v1/experiments/${id}/results?limit=1`)).warnings).toEqual(warnings);
  const { experiment } = await api.data(`{
    experiment(id: "${id}") {
      warnings { code message points pointCount } chart points { nodes { warnings { code } } }
    }
  }`);
  expect(experiment.warnings).toEqual(warnings);
  expect(experiment.points.nodes[1].warnings).toContainEqual({ code: 'odd-value' });
  expect(experiment.chart.title.subtitle.join(' ')).toContain('Warning (odd-value, 1 of 3 points)');

  const files = { 'signed.csv': SIGNED, 's.json': JSON.stringify(on({ file: 'signed.csv' })) };
  const [json, table, csv] = await withFiles(files, (folder) =>
    Promise.all(
      [['--json'], [], ['--csv']].map((flags) =>
        reelsim(['run', join(folder, 's.json'), ...flags]),
      ),
    ),
  );
  expect(JSON.parse(json.stdout).warnings).toEqual(warnings);
  expect(table).toMatchObject({ code: 0, stderr: expect.stringContaining('(odd-value, row 2)') });
  expect(csv.stderr).toContain('Warning (reader)');
  expect(csv.stdout).not.toContain('Warning');

  const again = await api.run(on('signed.csv'));
  expect(again).toMatchObject({ reusedRuns: 3, warnings });
});

it("keeps a sampled run's interval, also when the run is reused", async () => {
  const { api } = service;
  await api.upload('name=half&kind=requests&sample=0.5', csvLog()).expect(201);
  const sampled = (trace) => ({
    model: 'replay',
    params: { workload: { trace }, cacheSize: '300kB' },
  });
  const [local] = await runLocally(sampled({ file: 'log.csv', sample: 0.5 }), {
    'log.csv': csvLog(),
  });
  const { mean, ci95 } = local.metrics.hitRatio;
  expect([ci95[0] < mean, mean < ci95[1]]).toEqual([true, true]);
  for (const reusedRuns of [0, 1]) {
    expect(await api.run(sampled('half'))).toMatchObject({
      reusedRuns,
      points: [{ metrics: local.metrics }],
    });
  }
});
