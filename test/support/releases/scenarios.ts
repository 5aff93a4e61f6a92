import { csvLog } from '../samples.js';

const frames = Array.from({ length: 500 }, (_, frame) => 1000 + ((frame * 7919) % 9000));

/** A log of videos, with the optional columns that a trace stores. */
const videoLog = csvLog(400, 2)
  .trim()
  .split('\n')
  .map((line, row) => (row === 0 ? `${line},edge,status` : `${line}0000,pop-${row % 2},200`));

/** The query of each upload, and its content. */
export const UPLOADS = {
  'name=log': csvLog(500),
  'name=sampled&sample=0.5': csvLog(500),
  'name=videos': videoLog.join('\n'),
  'name=film&kind=frames&unit=bytes&fps=25': frames.join('\n'),
  'name=path&kind=bandwidth&format=pensieve': '0 1\n5 0\n6 3\n9 1\n',
};

const small = { objects: 100, requests: 1000 };

/** Whatever draws random numbers has replications, which give it an interval to be held to. */
const drawn = (model: string, params: object, sweep = {}) => ({
  model,
  params,
  sweep,
  replications: 8,
});

/** Every model, with most of its defaults, and every kind of trace. */
export const SCENARIOS = {
  'replay of a log': {
    model: 'replay',
    params: { workload: { trace: 'log' } },
    sweep: { policy: ['lru', 'sieve'], cacheSize: ['20kB', '100kB'] },
  },
  'replay of a sample': {
    model: 'replay',
    params: { workload: { trace: 'sampled' }, cacheSize: '50kB' },
  },
  'replay with a goal': {
    model: 'replay',
    params: { workload: { trace: 'log' }, warmup: 100 },
    solve: { vary: 'cacheObjects', between: [1, 100], metric: 'hitRatio', atLeast: 0.3 },
  },
  'replay with a search': {
    model: 'replay',
    params: { workload: { trace: 'log' } },
    optimize: { maximize: 'hitRatio', vary: { policy: ['lru', 'sieve'], cacheObjects: [5, 20] } },
  },
  'cdn on a log': {
    model: 'cdn',
    params: { workload: { trace: 'log' }, edge: { cacheSize: '50kB' } },
  },
  advice: { model: 'advice', params: { trace: 'log', goals: ['hitRatio>=30%'] } },
  replay: drawn('replay', { workload: small }, { cacheObjects: [10, 30] }),
  'disk-admission of a film': {
    model: 'disk-admission',
    params: { video: { trace: 'film', meanRate: '2Mbit/s' } },
    sweep: { method: ['peak', 'large-deviation'] },
  },
  'disk-placement': drawn('disk-placement', { disks: 10 }),
  'disk-cache': drawn('disk-cache', { workload: small, warmup: 200, disks: 4 }),
  layered: drawn('layered', {}, { link: ['10Mbit/s', '50Mbit/s'] }),
  'layered simulation': drawn('layered', { method: 'simulation', workload: { requests: 1000 } }),
  cluster: drawn('cluster', { proxies: 8, workload: { objects: 20, requests: 300 }, warmup: 50 }),
  'network-aware': drawn('network-aware', { workload: small, warmup: 200, cacheSize: '1GB' }),
  'network-aware on a path': drawn('network-aware', {
    cacheSize: '10MB',
    workload: { requests: 100 },
    videos: [{ length: 100, rate: '2Mbit/s', popularity: 1, bandwidth: { trace: 'path' } }],
  }),
  edge: drawn('edge', {
    workload: { ...small, arrivalRate: 0.01 },
    warmup: 200,
    cacheSize: '50MB',
  }),
  'edge on a log': drawn('edge', { workload: { trace: 'videos' }, proxies: 2, cacheSize: '200MB' }),
};

/** Its second point fails, which only the run can tell: the log is shorter than the warm-up. */
export const FAILING = {
  name: 'failed',
  model: 'replay',
  params: { workload: { trace: 'log' }, cacheSize: '50kB' },
  sweep: { warmup: [10, 5000] },
};

/** Long enough to be stopped half way. */
export const interrupted = (name: string, seed: number) => ({
  name,
  model: 'edge',
  params: { workload: { objects: 200, requests: 4000 }, warmup: 500 },
  sweep: { cacheSize: { from: '20MB', to: '200MB', steps: 10 } },
  replications: 5,
  seed,
});

export const QUEUED = { ...SCENARIOS['replay of a log'], name: 'queued', seed: 3 };

/** Questions that the index of points and the stored runs answer. `id` gives an experiment's. */
export function searches(id: (name: string) => string, scheduleId: string) {
  const point = '{ index params metric(name: "hitRatio") { mean ci95 } }';
  const of = (name: string, fields: string) => `{ experiment(id: "${id(name)}") { ${fields} } }`;
  const at = (index: number) => `{ experimentId: "${id('replay')}", index: ${index} }`;
  return [
    ...[
      `points(where: { param: "cacheSize", gte: "50kB" }) { nodes ${point} }`,
      `points(orderBy: { metric: "hitRatio", direction: desc }) { nodes ${point} }`,
      `bestPoint(param: "cacheSize", where: { metric: "hitRatio", gte: 0.25 }) ${point}`,
      `paretoFront(x: "writtenBytes", y: "hitRatio") { nodes ${point} }`,
      'series(metric: "hitRatio", x: "cacheSize", groupBy: "policy") { label points { x y } }',
    ].map((fields) => of('replay of a log', fields)),
    of('layered', 'points(where: { param: "link", gt: "20Mbit/s" }) { nodes { index params } }'),
    of('cluster', `points(where: { param: "clipSize", gt: 1 }) { nodes ${point} }`),
    of('failed', 'points(where: { failed: true }) { nodes { index error } }'),
    `{ points(model: "replay", where: { param: "policy", eq: "lru" }) { nodes ${point} } }`,
    `{ pairedDifference(metric: "hitRatio", a: ${at(1)}, b: ${at(0)}) { mean ci95 paired } }`,
    `{ metricHistory(scheduleId: "${scheduleId}", metric: "hitRatio") { nodes { value { mean } } } }`,
  ];
}
