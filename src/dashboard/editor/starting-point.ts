import { advicePath, experimentPath, get, scenarioPath, tracePath } from '../client/http.js';
import type { Definition, Fields, Model, Scenario, Trace } from '../client/types.js';
import { documentOf } from '../scenarios/document.js';
import { showNumber } from '../values.js';

const FIRST_MODEL = 'replay';
const SHARES_OF_WORKING_SET = [0.01, 0.03, 0.1, 0.3];

/** The scenario that the editor opens with: a stored one, an experiment's, one around a trace, or an example. */
export async function startingPoint(models: Model[], query: URLSearchParams): Promise<Fields> {
  const { scenario, from, advice, audience, trace } = Object.fromEntries(query);
  if (scenario) return documentOf(await get<Scenario>(scenarioPath(scenario)));
  if (from) return (await get<Definition>(`${experimentPath(from)}/definition`)).scenario;
  if (advice) return (await get<{ scenario: Fields }>(advicePath(advice))).scenario;
  if (audience) return growthOf(await get<Trace>(tracePath(audience)));
  if (trace) return scenarioFor(await get<Trace>(tracePath(trace)));
  return (models.find(({ name }) => name === FIRST_MODEL) ?? models[0]).example;
}

/** What happens as the audience of a log grows. */
function growthOf({ id, name }: Trace): Fields {
  const sweep = { 'audience.scale': [1, 2, 3] };
  return { name, model: 'cdn', params: { audience: { trace: id } }, sweep };
}

/** The first question that one asks of each kind of trace. */
function scenarioFor({ id, name, kind, summary }: Trace): Fields {
  // The id, since the name may have passed to a newer trace.
  const trace = id;
  if (kind === 'frames') {
    const sweep = { round: ['250ms', '500ms', '1s', '2s'] };
    return { name, model: 'disk-admission', params: { video: { trace } }, sweep };
  }
  if (kind === 'bandwidth') {
    const sweep = { policy: ['lru', 'ib', 'pb'], cacheSize: ['8GB', '32GB', '128GB'] };
    return { name, model: 'network-aware', params: { bandwidth: { trace } }, sweep };
  }
  const cacheSize = SHARES_OF_WORKING_SET.map((share) => {
    const bytes = Math.ceil(share * Number(summary.workingSetBytes));
    return showNumber(Number(bytes.toPrecision(2)), 'bytes').replace(/[ ,]/g, '');
  });
  const sweep = { policy: ['lru', 'sieve', 's3fifo'], cacheSize: [...new Set(cacheSize)] };
  return { name, model: FIRST_MODEL, params: { workload: { trace } }, sweep };
}
