import { EventQueue } from '../../structures/event-queue.js';
import { BITS_PER_BYTE } from '../../core/quantity.js';
import { TimeSeries } from '../../statistics/time-series.js';
import type { ReplicatingCache } from '../../disks/replicating-cache.js';
import type { Arrivals } from '../../workload/requests.js';
import type { Catalogue } from './catalogue.js';

/** A log says how many bytes each viewer took. Without that, everyone watches to the end. */
export interface Requests extends Arrivals {
  readonly sizes?: ArrayLike<number>;
}

const COUNTERS = [
  'requests',
  'hits',
  'busyMisses',
  'requestedBytes',
  'hitBytes',
  'writtenBytes',
  'streamSeconds',
  'streamedBits',
  'availableBits',
] as const;

export type Counter = (typeof COUNTERS)[number];

export function simulate(
  cache: ReplicatingCache,
  catalogue: Catalogue,
  { objects, times, sizes }: Requests,
  warmup: number,
): TimeSeries<Counter> {
  const { array } = cache.store;
  const series = new TimeSeries(times[warmup], times[times.length - 1], COUNTERS);
  const { totals } = series;
  const endings = new EventQueue();
  let measuredTo = times[warmup];
  const measureUntil = (time: number): void => {
    if (time <= measuredTo) return;
    const window = series.windowAt(measuredTo);
    totals.streamSeconds[window] += array.streams * (time - measuredTo);
    totals.streamedBits[window] += array.meanRate * (time - measuredTo);
    totals.availableBits[window] += array.bandwidth * (time - measuredTo);
    measuredTo = time;
  };

  for (let row = 0; row < objects.length; row++) {
    const time = times[row];
    while (endings.nextTime <= time) {
      measureUntil(endings.nextTime);
      cache.endStream(endings.pop());
    }
    measureUntil(time);
    const object = objects[row];
    const bytes = sizes ? sizes[row] : catalogue.sizes[object];
    const outcome = cache.request(object, time);
    const isHit = outcome === 'hit' || outcome === 'replicated';
    if (isHit || outcome === 'filled') {
      endings.push(time + (bytes * BITS_PER_BYTE) / catalogue.rates[object], object);
    }
    if (row < warmup) continue;
    const window = series.windowAt(time);
    totals.requests[window]++;
    totals.requestedBytes[window] += bytes;
    if (isHit) {
      totals.hits[window]++;
      totals.hitBytes[window] += bytes;
    }
    if (outcome === 'busy') totals.busyMisses[window]++;
    if (outcome === 'filled' || outcome === 'replicated') {
      totals.writtenBytes[window] += catalogue.sizes[object];
    }
  }
  return series;
}
