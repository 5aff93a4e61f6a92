import { defineModel } from '../model.js';
import { runAudience } from './audience/run-audience.js';
import { params } from './checks.js';
import { runLog } from './log/run-log.js';
import { metrics } from './metrics.js';

export const cdn = defineModel({
  name: 'cdn',
  description:
    'HTTP caches in tiers, as nginx and Varnish run them, under a log or adaptive players',
  params,
  metrics,
  // A sample lacks most of the traffic that a link would have to carry.
  searchesOnSample: ({ originLink, edge, regional, shield }) =>
    !originLink && ![edge, regional, shield].some((tier) => tier?.accessLink),
  example: {
    params: {
      workload: { objects: 20_000, zipf: 0.9, requests: 150_000, arrivalRate: 100 },
      warmup: 50_000,
      origin: { fetchTime: '200ms', maxAge: '10min' },
      edge: { server: 'nginx', caches: 4, collapse: true },
      shield: { server: 'varnish' },
    },
    sweep: { 'edge.cacheSize': ['1GB', '4GB'], 'shield.cacheSize': ['5GB', '20GB'] },
  },
  run: (params, inputs, random) =>
    params.audience
      ? runAudience(params, params.audience, inputs, random)
      : runLog(params, inputs, random),
});
