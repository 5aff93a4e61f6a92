import { defineModel } from '../model.js';
import { metrics } from './metrics.js';
import { params } from './params.js';
import { run } from './run.js';

export const diskPlacement = defineModel({
  name: 'disk-placement',
  description: 'How many streams a disk array serves, by how its videos are replicated and striped',
  params,
  metrics,
  example: {
    params: { disks: 100, workload: { zipf: 1 } },
    sweep: { stripeWidth: [1, 2, 5, 10], replication: ['uniform', 'request', 'optimal'] },
  },
  run,
});
