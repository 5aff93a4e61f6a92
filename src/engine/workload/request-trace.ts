import type { Random } from '../core/random.js';
import type { Inputs } from '../core/trace-ref.js';
import type { RequestTrace } from '../core/trace.js';
import { drawObjectSizes, type ObjectSize } from './object-sizes.js';
import { zipfPopularity } from './popularity.js';
import { drawArrivals, loggedRequests } from './requests.js';
import type { LoggedWorkload, SyntheticWorkload } from './workload.js';

interface TraceParams {
  readonly workload: SyntheticWorkload | LoggedWorkload;
  readonly objectSize?: ObjectSize;
}

/** The user's log, or a synthetic one in the same form. The caller must scale a sampled log. */
export function requestsOf(params: TraceParams, inputs: Inputs, random: Random): RequestTrace {
  const { workload, objectSize } = params;
  if (workload.trace) return loggedRequests(workload, inputs, { scalesToSample: true });

  return inputs.drawn([workload, objectSize, random.key], () => {
    const sizeOf = drawObjectSizes(workload.objects, objectSize, random);
    const arrivals = drawArrivals(
      zipfPopularity(workload.objects, workload.zipf),
      workload,
      random,
    );
    const { objects } = arrivals;
    const sizes = new Float64Array(objects.length);
    for (let row = 0; row < sizes.length; row++) sizes[row] = sizeOf[objects[row]];
    return { kind: 'requests', sampleRate: 1, ...arrivals, sizes };
  });
}
