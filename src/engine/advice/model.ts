import { headline, metric } from '../models/metric.js';
import { defineModel } from '../models/model.js';
import { advise } from './advise.js';
import { adviceRequestSchema } from './request.js';

/**
 * The advice in the shape of a model, so that it is queued, stored, reused and scheduled as any
 * experiment is. Its details are the whole advice, and its metrics the figures worth following.
 */
export const adviceModel = defineModel({
  name: 'advice',
  description: 'What to change in a cache, from its log',
  params: adviceRequestSchema,
  metrics: {
    space: headline(metric.bytes('less', 'The recommended space of all caches')),
    hitRatio: headline(metric.ratio('more', 'As recommended')),
    byteHitRatio: headline(metric.ratio('more', 'As recommended')),
    byteOffload: metric.ratio('more', 'As recommended'),
    costPerMonth: metric.money('less', 'As recommended'),
    met: headline(metric.count('more', '1 if the goals are met, else 0')),
    todaySpace: metric.bytes('less', 'The fitted space of all caches'),
    todayHitRatio: metric.ratio('more', 'As fitted'),
    todayByteHitRatio: metric.ratio('more', 'As fitted'),
    agreement: metric.ratio('more', 'Repeated requests on which the fit and the log agree'),
  },
  ownsReaderWarnings: true,
  example: { params: { trace: 'access.log', goals: ['byteHitRatio>=85%'] } },
  run(request, inputs, _random, beforeRun) {
    const advice = advise(request, inputs.trace(request.trace), beforeRun);
    const { best, today, fit, warnings } = advice;
    return {
      metrics: {
        space: best.space ?? undefined,
        hitRatio: best.metrics.hitRatio.mean,
        byteHitRatio: best.metrics.byteHitRatio.mean,
        byteOffload: best.metrics.byteOffload.mean,
        costPerMonth: best.metrics.costPerMonth?.mean,
        met: Number(best.met),
        todaySpace: today?.space ?? undefined,
        todayHitRatio: today?.metrics.hitRatio.mean,
        todayByteHitRatio: today?.metrics.byteHitRatio.mean,
        agreement: fit?.agreement,
      },
      details: advice,
      warnings,
    };
  },
});
