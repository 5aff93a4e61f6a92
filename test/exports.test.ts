import { beforeAll, describe, expect, it } from 'vitest';
import { chartSpec } from '../src/reports/chart-spec.js';
import type { Api } from './support/api.js';
import { csvLog, runLocally, sweepOf } from './support/samples.js';
import { useService } from './support/stack.js';

const service = useService();

const SIZES = {
  name: 'Größe "a"\r\n<script>',
  model: 'replay',
  params: { workload: { objects: 100, requests: 300 } },
  sweep: {
    policy: ['lru', { name: 'sieve' }],
    workload: [{ requests: 300, zipf: 1, objects: 100 }],
    cacheSize: { from: '1MB', to: '100MB', steps: 6, scale: 'log' },
  },
  replications: 2,
};

let team: Api;
let sizes;
let many;

beforeAll(async () => {
  team = await service.api.newTeam();
  [sizes, many] = await Promise.all([team.run(SIZES), team.run(sweepOf(1200, 20))]);
});

const results = ({ id }, query = '') => team.get(`/v1/experiments/${id}/results?${query}`);
const chart = ({ id }, query = '') => team.get(`/v1/experiments/${id}/chart?${query}`);

describe('JSON', () => {
  it('is what the command line prints, down to the order of keys', async () => {
    expect(JSON.stringify(sizes.points)).toBe(JSON.stringify(await runLocally(SIZES)));
  });

  it('has 1000 points in a page, and no details if asked', async () => {
    const { body } = await results(many, 'details=false');
    expect(body.points).toEqual(many.points.slice(0, 1000).map((at) => ({ ...at, details: {} })));
    const last = await results(many, `cursor=${body.nextCursor}`);
    expect(last.body).toEqual({
      model: 'replay',
      warnings: many.warnings,
      points: many.points.slice(1000),
      nextCursor: null,
    });
  });

  it('ends a page early where details are large, but gives every point', async () => {
    const large = await team.run(sweepOf(4, 21));
    const sql = (text) => service.stack.sql(`${text} WHERE "experimentId" = $1`, [large.id]);
    expect(
      (await sql('SELECT "detailsBytes" FROM "Point"')).map((row) => row.detailsBytes),
    ).toEqual(large.points.map(({ details }) => JSON.stringify(details).length));
    await sql('UPDATE "Point" SET "detailsBytes" = CASE index WHEN 2 THEN 5e7 ELSE 7e6 END');
    expect((await results(large)).body.points).toHaveLength(2);
    expect((await results(large, 'details=false')).body.points).toHaveLength(4);
    expect(await team.points(large.id)).toEqual(large.points);
  });
});

describe('CSV', () => {
  it('has every point, with every digit', async () => {
    const { text, headers } = await results(many, 'format=csv').expect(200);
    expect(headers['content-type']).toBe('text/csv; charset=utf-8');
    const [header, ...rows] = text
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
    expect(header.slice(0, 3)).toEqual(['cacheObjects', 'hitRatio', 'byteHitRatio']);
    expect(rows.map((row) => row.slice(0, 3).map(Number))).toEqual(
      many.points.map(({ params, metrics }) => [
        params.cacheObjects,
        metrics.hitRatio.mean,
        metrics.byteHitRatio.mean,
      ]),
    );
  });

  it('keeps a name that looks like a formula as text, and gives the reason of a failure', async () => {
    await team.upload('name=%3D1%2B1&kind=requests', csvLog()).expect(201);
    const failing = await team.run({
      model: 'replay',
      params: { cacheObjects: 5 },
      sweep: { 'workload.trace': ['=1+1'], warmup: [0, 9000] },
    });
    const { text } = await results(failing, 'format=csv');
    expect(text).toMatch(/^'=1\+1,0,0\.\d+,.*,\n'=1\+1,9000,,+params.warmup: 9000 leaves none/m);
    expect((await chart(failing)).body.toString()).toContain('1 point left out: failed.');
  });

  it('names its file with plain characters', async () => {
    const { headers } = await results(sizes, 'format=csv');
    expect(headers['content-disposition']).toMatch(/^attachment; filename="?Gr-e-a-script\.csv"?$/);
  });
});

describe('a chart', () => {
  it('is an SVG by default, with units and with text as text', async () => {
    const { body, type } = await chart(sizes).expect(200);
    expect(type).toBe('image/svg+xml');
    for (const text of ['>Cache size<', '>10 MB<', '>sieve<', '&lt;script&gt;']) {
      expect(body.toString()).toContain(text);
    }
  });

  it('is a PNG if asked', async () => {
    const { body, type } = await chart(sizes, 'format=png').expect(200);
    expect([type, body.toString('latin1', 1, 4)]).toEqual(['image/png', 'PNG']);
  });

  it.each([
    {},
    { x: 'policy', y: 'missedBytes' },
    { x: 'writtenBytes', y: 'hits' },
    { x: 'time', y: 'byteHitRatio' },
  ])('of %j is the one that whole points give', async (choices) => {
    const { body } = await chart(sizes, `format=vega-lite&${new URLSearchParams(choices)}`);
    expect(body.data.values.length).toBeGreaterThan(10);
    expect(body).toEqual(chartSpec(SIZES as never, sizes.points, choices, sizes));
    const query = `query($x: String, $y: String) { experiment(id: "${sizes.id}") { chart(x: $x, y: $y) } }`;
    expect((await team.data(query, choices)).experiment.chart).toEqual(body);
  });
});

it.each([
  [chart, 'y=hitRate', 'y'],
  [chart, 'x=time&y=hits', 'y'],
  [chart, 'series=zipf', 'series'],
  [chart, 'format=pdf', 'format'],
  [results, 'format=csv&limit=5', 'limit'],
  [results, 'details=perhaps', 'details'],
])('refuses a bad argument by its name (%#)', async (route, query, path) => {
  expect((await route(sizes, query).expect(400)).body.errors).toMatchObject([{ path }]);
});

it("answers 404 for another team's experiment, and 401 without a key", async () => {
  const stranger = await service.api.newTeam();
  for (const route of ['results', 'results?format=csv', 'chart', 'chart?format=vega-lite']) {
    const path = `/v1/experiments/${sizes.id}/${route}`;
    await stranger.get(path).expect(404);
    await stranger.get(path).unset('Authorization').expect(401);
  }
});
