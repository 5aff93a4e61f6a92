import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { Inputs, TraceRef } from '../core/trace-ref.js';
import { requestLog } from '../models/run-model.testing.js';
import { zipfPopularity } from './popularity.js';
import { drawArrivals, loggedRequests, timeSpan } from './requests.js';

it('draws objects by their popularity, at the rate asked for', () => {
  const shares = [6 / 11, 3 / 11, 2 / 11, 0];
  const popularity = [...zipfPopularity(3, 1), 0];
  const arrivals = drawArrivals(popularity, { requests: 100_000, arrivalRate: 4 }, new Random(1));
  shares.forEach((share, object) => {
    const drawn = arrivals.objects.filter((asked) => asked === object).length / 100_000;
    expect(Math.abs(drawn - share)).toBeLessThanOrEqual(share * 0.02);
  });
  expect(100_000 / timeSpan(arrivals)).toBeCloseTo(4, 1);
});

const trace = new TraceRef('requests', 'log');
const log = requestLog([0, 1, 4, 9].map((time) => [time, 0, 1]));
const inputs = (given) => new Inputs(new Map([[trace.key, given]]));

it('cuts a log to its first requests and stretches it to a rate', () => {
  const cut = loggedRequests({ trace, requests: 3, arrivalRate: 1.5 }, inputs(log));
  expect([...cut.times]).toEqual([0, 0.5, 2]);
  expect(cut.sizes).toHaveLength(3);
});

it('refuses a sampled log unless the model scales to it', () => {
  const sampled = inputs({ ...log, sampleRate: 0.1 });
  expect(() => loggedRequests({ trace }, sampled)).toThrow(/workload.trace.*sampled/);
  expect(loggedRequests({ trace }, sampled, { scalesToSample: true }).times).toHaveLength(4);
});
