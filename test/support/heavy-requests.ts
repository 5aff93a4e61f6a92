import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from './api.js';
import type { Reelsim } from './reelsim.js';
import { sweepOf } from './samples.js';
import { overSocket } from './socket.js';

/** For a server's environment. */
export const WATCHED = {
  NODE_OPTIONS: `--import=${join(import.meta.dirname, 'watch-main-thread.js')}`,
};

/** The longest that a watched server's main thread has been held since the last call, in ms. */
export async function longestHold({ child }: Reelsim) {
  await sleep(20);
  child.kill('SIGUSR2');
  return Number(/held (\S+)/.exec(String(await once(child.stdout, 'data')))?.[1]);
}

/** A valid scenario that is nearly all one list, of about 150 bytes for each video. */
export const catalogueOf = (videos: number) => ({
  name: 'catalogue',
  model: 'disk-cache',
  params: {
    videos: Array.from({ length: videos }, (_, video) => ({
      name: `/vod/${String(video).padStart(64, '0')}.mp4`,
      rate: '2Mbit/s',
      length: '10min',
      popularity: 1 / (video + 1),
    })),
    workload: { requests: 1000 },
  },
});

const repeated = (times: number, text: string) =>
  Array.from({ length: times }, (_, i) => `a${i}: ${text}`).join(' ');

/** By name, in order. Each throws unless it is answered as expected. */
type Requests = Record<string, () => Promise<unknown>>;

/** The costliest bodies of about this size that we know of. */
export function heavyBodies(api: Api, megabytes: number): Requests {
  const listOf = (item: string, mb = megabytes) =>
    `[${Array(Math.floor((mb * 1e6) / (item.length + 1))).fill(item)}]`;
  const send = (path: string, text: string, status: number) =>
    api.post(path).type('json').send(text).expect(status);
  const graphql = (query: string, variables: string, status = 200) =>
    send('/graphql', `{"query":${JSON.stringify(query)},"variables":${variables}}`, status);
  const junk = () => `{"model":"replay","params":{"x":${listOf('{"a":1}')}}}`;
  const check = 'query($s: JSON!) { checkScenario(scenario: $s) { points } }';
  const keys = (count: number) =>
    JSON.stringify(Object.fromEntries(Array.from({ length: count }, (_, i) => [`key${i}`, 0])));

  return {
    'a list of numbers as the body': () => send('/v1/experiments', listOf('0'), 413),
    'a list of objects in a scenario': () => send('/v1/scenarios/check', junk(), 400),
    'lists in lists': () => send('/v1/keys', '['.repeat(4e6) + ']'.repeat(4e6), 400),
    'one long string': () => send('/v1/keys', `{"name":"${'é'.repeat(megabytes * 5.1e5)}"}`, 413),
    'one long key in a scenario': async () => {
      const key = 'x'.repeat(megabytes * 1e6);
      const { text } = await send('/v1/scenarios', `{"model":"replay","params":{"${key}":1}}`, 400);
      if (text.length > 1e5) throw new Error('the answer repeats all of the key');
    },
    'unknown keys': () => send('/v1/keys', keys(9000), 400),
    YAML: () => send('/v1/scenarios', `model: replay\nx: ${listOf('{}', 0.06)}`, 400),
    'a GraphQL variable': () => graphql(check, `{"s":${junk()}}`),
    'a variable of conditions': () =>
      graphql(
        'query($w: [PointCondition!]) { points(where: $w) { nodes { index } } }',
        `{"w":${listOf('{"eq":1}', 0.04)}}`,
      ),
    'a variable over a socket': () =>
      overSocket(api, check, { s: { model: 'replay', x: JSON.parse(listOf('{}', 0.99)) } }),
  };
}

/** And the costliest answers. */
export function heavyAnswers(api: Api, megabytes: number): Requests {
  const ids = { scenario: '', experiment: '', sweep: '' };
  return {
    'storing a large scenario': async () => {
      ids.scenario = (await api.create('/v1/scenarios', catalogueOf(6500 * megabytes))).id;
    },
    'reading it': async () => {
      await api.read('/v1/scenarios');
      await api.data('{ scenarios { nodes { params } } }');
      await overSocket(api, '{ scenarios { nodes { params } } }');
    },
    'running it': async () => {
      ids.experiment = (await api.create('/v1/experiments', { scenarioId: ids.scenario })).id;
      await api.until(ids.experiment, ({ status }) => status === 'succeeded');
    },
    'its definition, results and chart': async () => {
      for (const part of ['definition', 'results', 'results?format=csv', 'chart']) {
        await api.read(`/v1/experiments/${ids.experiment}/${part}`);
      }
    },
    'running 5000 points': async () => {
      ids.sweep = (await api.finished(await api.submit(sweepOf(5000)))).id;
    },
    'a full page of them, and their CSV': async () => {
      await api.read(`/v1/experiments/${ids.sweep}/results`);
      await api.read(`/v1/experiments/${ids.sweep}/results?format=csv`);
    },
    'a query of 180 fields on 1000 points': () =>
      api.data(`{ points(first: 1000) { nodes {
        ${repeated(90, 'metric(name: "hitRatio") { mean }')} } } }`),
    'a query of 25 pages': () =>
      api.data(`{ ${repeated(25, 'points(first: 1000) { nodes { index } }')} }`),
    'a query of 20 series': () =>
      api.data(`{ experiment(id: "${ids.sweep}") {
        ${repeated(20, 'series(metric: "hitRatio") { points { x y ci95 index } }')} } }`),
    'a query of 250 root fields': () => api.data(`{ ${repeated(250, 'models { name example }')} }`),
  };
}
