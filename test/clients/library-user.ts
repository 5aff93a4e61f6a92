// A user's program. The test checks its types against the built declarations, and runs it.
import { advise, readTrace, run, type ReplayScenario, type Scenario } from 'reelsim';

const trace = await readTrace('log.csv', { dropQuery: true });
const requests: number = trace.summary.requests;

const scenario: ReplayScenario = {
  model: 'replay',
  params: { workload: { trace: { file: 'log.csv' } } },
  sweep: { policy: ['lru', 'sieve'], cacheSize: { from: '20kB', to: '100kB', steps: 2 } },
};
const result = await run(scenario, { threads: 2 });
const hitRatio: number = result.points[0].metrics.hitRatio.mean;

const onTrace = await run({ ...scenario, params: { workload: { trace } } });
const searched = await run({
  model: 'replay',
  params: { workload: { trace } },
  optimize: {
    minimize: 'cacheSize',
    goals: [{ metric: 'hitRatio', atLeast: '30%' }],
    vary: { cacheSize: ['20kB', '100kB', '1MB'] },
  },
});
const advice = await advise({ trace: { file: 'log.csv' }, goals: ['hitRatio>=50%'] });
const answer: string = (await advise({ trace, goals: ['hitRatio>=50%'] })).answer;
const refusal = await run({ model: 'replay' }).catch(({ name, issues }) => ({ name, issues }));

console.log(
  JSON.stringify({ trace, requests, result, hitRatio, onTrace, searched, advice, answer, refusal }),
);

export const intoAList: Scenario = { model: 'cluster', sweep: { 'failures.0.at': ['1h', '2h'] } };

export async function mistakes() {
  // @ts-expect-error A misspelt parameter.
  await run({ model: 'replay', params: { policy: 'lru', cachSize: '1GB' } });
  // @ts-expect-error A misspelt sweep key.
  await run({ model: 'replay', sweep: { policy: ['lru'], cachSize: ['1GB'] } });
  // @ts-expect-error No such model.
  await run({ model: 'replays' });
  // @ts-expect-error A misspelt reader option.
  await readTrace('log.csv', { kind: 'requests', dropQueries: true });
  // @ts-expect-error A misspelt field of a request for advice.
  await advise({ trace, goal: [] });
  // @ts-expect-error A metric of another model.
  return result.points[0].metrics.maxStreams;
}
