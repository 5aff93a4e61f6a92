// A user's program. The test generates ./api.ts beside a copy of it, checks its types and runs it.
import { setTimeout as sleep } from 'node:timers/promises';
import createClient from 'openapi-fetch';
import type { components, paths } from './api.js';

type Scenario = components['schemas']['ScenarioDocument'];

const [baseUrl, key] = process.argv.slice(2);
const api = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${key}` } });

async function answer<Data>(request: Promise<{ data?: Data; error?: { detail: string } }>) {
  const { data, error } = await request;
  if (!data) throw new Error(error?.detail);
  return data;
}

const trace = await answer(
  api.POST('/v1/traces', {
    params: { query: { name: 'edge', kind: 'requests' } },
    body: 'time,url,bytes\n1,a,10\n2,b,10\n3,a,10\n4,c,20\n5,a,10\n',
    bodySerializer: (text) => text,
    headers: { 'Content-Type': 'application/octet-stream' },
  }),
);
const scenario: Scenario = {
  model: 'replay',
  params: { workload: { trace: trace.name }, policy: { name: 'slru', protectedShare: '50%' } },
  sweep: { cacheObjects: [1, 4] },
};
let experiment = await answer(api.POST('/v1/experiments', { body: { scenario } }));
const params = { path: { id: experiment.id } };
while (!experiment.finishedAt) {
  await sleep(100);
  experiment = await answer(api.GET('/v1/experiments/{id}', { params }));
}
const { points } = await answer(api.GET('/v1/experiments/{id}/results', { params }));

const hitRatios: number[] = points.map(({ metrics }) => metrics.hitRatio.mean);
const bytes: number = trace.kind === 'requests' ? trace.summary.bytes : 0;
const seconds: number = trace.summary.duration;
console.log(JSON.stringify({ status: experiment.status, hitRatios, bytes, seconds }));

export const mistakes: Scenario[] = [
  // @ts-expect-error A misspelt parameter.
  { model: 'replay', params: { cacheObjects: 1, cachSize: '1GB' } },
  // @ts-expect-error A misspelt sweep key.
  { model: 'replay', sweep: { policy: ['lru'], cachSize: ['1GB'] } },
  // @ts-expect-error A parameter of another model.
  { model: 'replay', params: { cacheObjects: 1, proxies: 4 } },
  // @ts-expect-error No such policy.
  { model: 'replay', sweep: { policy: ['newest'] } },
  // @ts-expect-error No such metric.
  { model: 'replay', solve: { vary: 'cacheSize', between: [1, 2], metric: 'hitRate', atLeast: 1 } },
];

export async function mistakenCalls() {
  // @ts-expect-error A misspelt parameter, written in the call.
  await api.POST('/v1/scenarios', { body: { model: 'replay', params: { cachSize: '1GB' } } });
  // @ts-expect-error A summary has no median.
  return points[0].metrics.hitRatio.median;
}
