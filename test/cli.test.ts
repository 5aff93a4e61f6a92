import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { ADMIN_KEY } from './support/api.js';
import { Reelsim, reelsim, scratchFolder } from './support/reelsim.js';
import { csvLog, sweepOf } from './support/samples.js';
import { useService } from './support/stack.js';

const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string | object) {
  const path = join(folder, name);
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  return path;
}

const oneLine = (pattern: string) => expect.stringMatching(`^reelsim: .*${pattern}.*\n$`);

// Of a, b, a, c, a, the last two a's hit in a cache of two objects, and none in a cache of one.
const log = file('tiny.csv', 'time,url,bytes\n1,a,10\n2,b,10\n3,a,10\n4,c,20\n5,a,10\n');
const tiny = file('tiny.json', {
  model: 'replay',
  params: { workload: { trace: { file: 'tiny.csv' } } },
  sweep: { cacheObjects: [1, 2] },
});

describe('reelsim run', () => {
  it('prints a table, JSON or CSV', async () => {
    expect((await reelsim(['run', tiny])).stdout.split('\n')).toEqual([
      'cacheObjects  hitRatio  byteHitRatio',
      '1                0.00%         0.00%',
      '2               40.00%        33.33%',
      '',
    ]);
    const { points } = JSON.parse((await reelsim(['run', tiny, '--json'])).stdout);
    expect(points.map(({ metrics }) => metrics.hitRatio.mean)).toEqual([0, 0.4]);
    expect((await reelsim(['run', tiny, '--csv'])).stdout).toMatch(
      /^cacheObjects,hitRatio,.*\n1,0,.*\n2,0.4,.*\n$/,
    );
  });

  it.each([
    ['chart.svg', /^<svg.*misses/s],
    ['chart.png', /^.PNG/],
    ['chart.json', /vega-lite.*misses/],
  ])('draws %s beside the table', async (name, content) => {
    const { stdout } = await reelsim(['run', tiny, '--chart', join(folder, name), '--y', 'misses']);
    expect(stdout).toContain('40.00%');
    expect(readFileSync(join(folder, name), 'latin1')).toMatch(content);
  });

  it('loads none of the service, nor the charts', async () => {
    const hooks = file(
      'hooks.mjs',
      `export const resolve = (name, context, next) =>
        /^(bullmq|pg$)|packages.(@nestjs|@prisma|vega)/.test(name) ? Promise.reject(new Error(name)) : next(name);`,
    );
    const register = file(
      'register.mjs',
      `(await import('node:module')).register('${pathToFileURL(hooks)}');`,
    );
    const env = { NODE_OPTIONS: `--import ${pathToFileURL(register)}` };
    expect((await reelsim(['run', tiny], env)).code).toBe(0);
    const drawing = await reelsim(['run', tiny, '--chart', join(folder, 'no.svg')], env);
    expect(drawing).toMatchObject({ code: 1, stdout: expect.stringContaining('40.00%') });
  });

  it.each([
    [[join(folder, 'missing.yaml')], 'there is no such file'],
    [[file('broken.yaml', 'model: replay\nmodel: edge')], 'line 2'],
    [[file('typo.yaml', 'model: replay\nparams: {cacheSize: 5ms}')], 'params.cacheSize'],
    [[tiny, '--metrics', 'hitRate'], 'not one of hitRatio'],
    [[tiny, '--chart', 'chart.gif'], '.svg, .png or .json'],
    [[tiny, '--chart', join(folder, 'none', 'chart.svg')], 'not a folder'],
    [[tiny, '--chart', join(folder, 'no.svg'), '--y', 'hitRate'], 'not one of hitRatio'],
    [[tiny, '--y', 'hits'], 'give --chart'],
  ])('exits 2 with one line for %j', async (args, message) => {
    expect(await reelsim(['run', ...args])).toEqual({
      code: 2,
      stdout: '',
      stderr: oneLine(message),
    });
  });

  it('exits 2 for options that do not go together, and for an unknown command', async () => {
    expect((await reelsim(['run', tiny, '--json', '--csv'])).code).toBe(2);
    expect((await reelsim(['submit', tiny, '--no-wait', '--csv'])).code).toBe(2);
    expect((await reelsim(['walk'])).code).toBe(2);
  });
});

describe('reelsim inspect', () => {
  it('profiles a trace, with reader options as flags', async () => {
    const odd = file('odd.csv', 'time,b,c\n1,7,10\n2,8,20\n3,7,10\n');
    const { stdout } = await reelsim(['inspect', odd, '--columns', 'object=b,size=c', '--json']);
    expect(JSON.parse(stdout)).toMatchObject({
      kind: 'requests',
      summary: { requests: 3, objects: 2, bytes: 40, skipped: 0 },
    });
    expect((await reelsim(['inspect', log])).stdout).toMatch(/^objects +3$/m);
    expect((await reelsim(['inspect', file('empty.csv', '')])).code).toBe(2);
  });

  it('learns an audience by a pattern, or says that it matches nothing', async () => {
    const rows = Array.from(
      { length: 30 },
      (_, n) => `${2 * n},/${n}/oak/q${n > 9 ? 2 : 1},${n > 9 ? 9e5 : 3e5}`,
    );
    const paths = file('paths.csv', ['time,url,bytes', ...rows].join('\n'));
    const by = (pattern: string) => reelsim(['inspect', paths, '--pattern', pattern]);
    expect((await by('/{segment}/{title}/{rendition}')).stdout).toMatch(
      /^rendition rates +1.2 Mbit\/s, 3.6 Mbit\/s$/m,
    );
    expect(await by('/{segment}.ts')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('pattern: matches no path'),
    });
  });
});

describe('reelsim models and example', () => {
  it('lead a newcomer to a first result', async () => {
    expect((await reelsim(['models'])).stdout).toMatch(/^cluster +How to spread/m);
    const { stdout: described } = await reelsim(['models', 'cluster']);
    expect(described).toContain('segmentSize: size (default 50MB)');
    expect(described).toMatch(/- rcache-3: [^]*layout\.beta: /);
    expect(described).toContain('byteHitRatio: ratio');

    const { stdout: yaml } = await reelsim(['example', 'cluster']);
    const { stdout: json } = await reelsim(['example', 'cluster', '--json']);
    expect(parse(yaml)).toEqual(JSON.parse(json));
    expect((await reelsim(['run', file('first.yaml', yaml)])).stdout).toMatch(/^rcache-4 .*%/m);
    expect(await reelsim(['example', 'lru'])).toMatchObject({ code: 2, stderr: oneLine('replay') });
  });
});

describe('the commands that use a server', () => {
  const service = useService([], { REELSIM_MAX_UPLOAD_SIZE: '1MB' });
  const settings = (key = ADMIN_KEY) => ({ REELSIM_URL: service.api.url, REELSIM_API_KEY: key });
  const remote = (args: string[], key?: string) => reelsim(args, settings(key));

  it('submit prints what run prints, and uploads each file once', async () => {
    const team = await service.api.newTeam();
    const { body: own } = await team.upload('name=paris.csv', csvLog(50));
    file('paris.csv', csvLog().replace('url', 'what'));
    file('lyon.csv', csvLog(1000, 2));
    const traces = [
      { file: 'paris.csv', columns: { object: 'what' }, sample: 0.5 },
      { file: 'lyon.csv' },
    ];
    const sweep = { 'workload.trace': traces, cacheSize: ['20kB', '90kB'] };
    const scenario = file('cities.json', { model: 'replay', sweep });
    for (const flags of [[], ['--json'], ['--csv']]) {
      const local = await reelsim(['run', scenario, ...flags]);
      const submitted = await remote(['submit', scenario, ...flags], team.key);
      expect(submitted).toMatchObject({ code: 0, stdout: local.stdout });
    }
    expect((await team.read('/v1/experiments')).items[0].reusedRuns).toBe(4);
    expect((await team.read('/v1/traces')).items).toHaveLength(3);
    expect((await team.read('/v1/traces?name=paris.csv')).items).toEqual([own]);

    file('lyon.csv', csvLog(1000, 3));
    file('cities.json', JSON.stringify({ model: 'replay', sweep }).replace('0.5', '0.9'));
    await remote(['submit', scenario], team.key);
    expect((await team.read('/v1/traces')).items).toHaveLength(5);
  });

  it('finds the local server and the key in its data folder', async () => {
    mkdirSync(join(folder, 'data'));
    file('data/admin-key', `${ADMIN_KEY}\n`);
    const env = { PORT: new URL(service.api.url).port, REELSIM_DATA_DIR: join(folder, 'data') };
    expect((await reelsim(['submit', tiny], env)).stdout).toContain('40.00%');
  });

  it('submits without waiting, then watches, lists and fetches every page', async () => {
    const { key } = await service.api.newTeam();
    const scenario = file('wide.json', sweepOf(520, 20, { name: 'wide\x1b[31m' }));
    const id = (await remote(['submit', scenario, '--no-wait'], key)).stdout.trim();
    const { stdout } = await reelsim(['run', scenario]);
    expect(await remote(['watch', id], key)).toMatchObject({ code: 0, stdout });
    const chart = join(folder, 'wide.svg');
    const csv = await remote(['results', id, '--csv', '--chart', chart], key);
    expect(csv.stdout.trim().split('\n')).toHaveLength(521);
    expect(readFileSync(chart, 'utf8')).toContain('Cache objects');

    const [, row] = (await remote(['list'], key)).stdout.split('\n');
    expect(row).toMatch(new RegExp(`^${id} +succeeded +520/520 .* replay +wide \\[31m$`));
    expect((await remote(['list', '--status', 'failed', '--json'], key)).stdout).toBe('[]\n');
  });

  it('exits 1 when the experiment is cancelled, and keeps its finished points', async () => {
    const submit = new Reelsim(['submit', file('long.json', sweepOf(5000, 2_000_000))], settings());
    const [, id] = await submit.says(/experiments\/(\S+)\n/);
    await service.api.until(id, ({ progress }) => progress.done > 0);
    expect((await remote(['cancel', id])).stdout).toMatch(/is cancelled, with \d+ of 5000 runs/);
    expect(await submit.exited).toBe(1);
    expect(submit.stderr).toMatch(/\nreelsim: experiment \S+ was cancelled with .*\n$/);
    const partial = await remote(['results', id, '--json']);
    expect(partial.code).toBe(1);
    expect(JSON.parse(partial.stdout).points).toEqual(await service.api.points(id));
  });

  it('exits 1 with the reason when a run fails, and prints the other points', async () => {
    const params = { workload: { trace: { file: 'tiny.csv' } }, cacheObjects: 2 };
    const scenario = file('failing.json', { model: 'replay', params, sweep: { warmup: [0, 9] } });
    const { code, stdout, stderr } = await remote(['submit', scenario]);
    expect(code).toBe(1);
    expect(stdout).toContain('40.00%');
    expect(stderr).toMatch(/\nreelsim: experiment \S+ failed with 1 of 2 runs done: .*warmup.*\n$/);
  });

  it.each([
    ['a trace that the team lacks', 'nowhere', 'params.workload.trace: the team has no trace'],
    ['a missing file', { file: 'missing.csv' }, 'missing.csv: there is no such file'],
    ['a file with no requests', { file: file('bare.csv', 'time,url,bytes\n') }, 'bare.csv: '],
    ['a file past the limit', { file: file('big.csv', csvLog().repeat(300)) }, 'big.csv: .*1 MB'],
  ])('exits 2 with one line for %s', async (_, trace, message) => {
    const params = { workload: { trace }, cacheSize: 10 };
    const refused = await remote(['submit', file('refused.json', { model: 'replay', params })]);
    expect(refused).toEqual({ code: 2, stdout: '', stderr: oneLine(message) });
  });

  it('exits 2 with one line for a wrong key or id', async () => {
    expect(await remote(['submit', tiny], 'wrong')).toMatchObject({
      code: 2,
      stderr: oneLine('refused the key in REELSIM_API_KEY'),
    });
    expect(await remote(['results', crypto.randomUUID()])).toMatchObject({
      code: 2,
      stderr: oneLine('There is no experiment'),
    });
  });

  it('exits 1 with one line when the server is another program, or is down', async () => {
    const other = createServer((_, response) => response.end('<html>')).listen(0, '127.0.0.1');
    await once(other, 'listening');
    const REELSIM_URL = `http://127.0.0.1:${(other.address() as AddressInfo).port}`;
    const submit = () => reelsim(['submit', tiny], { ...settings(), REELSIM_URL });
    expect(await submit()).toMatchObject({ code: 1, stderr: oneLine('not as Reelsim does') });
    await once(other.close(), 'close');
    expect(await submit()).toMatchObject({ code: 1, stderr: oneLine('nothing is listening') });
  });
});
