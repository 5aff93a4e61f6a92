import { defineModel } from '../model.js';
import { paramsSchema } from './checks.js';
import { metrics } from './metrics.js';
import { run } from './run.js';

export const layered = defineModel({
  name: 'layered',
  description: 'Which layers of which videos to cache for the most revenue, behind a limited link',
  params: paramsSchema,
  metrics,
  example: {
    params: { originLink: '10Mbit/s' },
    sweep: {
      cacheSize: ['50GB', '100GB', '250GB', '500GB'],
      placement: ['popularity', 'revenue-density', 'shadow-price'],
    },
    replications: 10,
  },
  run,
});
