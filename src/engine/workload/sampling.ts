import { sampleSharesOf, type RequestTrace, type SampleShares } from '../core/trace.js';

/** A tenth of the objects in a tenth of the space hit about as often as all in the whole. */
export function scaledCapacity(capacity: number, { sampleRate }: RequestTrace): number {
  return sampleRate < 1 ? Math.round(capacity * sampleRate) : capacity;
}

/**
 * Turns a sample's requests or bytes, and its hits among them, into those of the whole log, in
 * place and window by window. Misses come from the many unpopular objects, so they scale with the
 * share of objects. Hits come from a few popular ones that a sample may or may not hold, so they are
 * taken as what is left.
 */
export function scaleToWholeLog(
  log: RequestTrace,
  counted: keyof SampleShares,
  all: Float64Array,
  hits: Float64Array,
): void {
  if (log.sampleRate === 1) return;
  const kept = sampleSharesOf(log)[counted];
  all.forEach((sampled, window) => {
    all[window] = sampled / kept;
    hits[window] = Math.max(0, all[window] - (sampled - hits[window]) / log.sampleRate);
  });
}
