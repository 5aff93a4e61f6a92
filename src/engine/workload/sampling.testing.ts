import { Random } from '../core/random.js';
import type { RequestTrace } from '../core/trace.js';
import { sum } from '../statistics/summary.js';
import { selectRows } from './requests.js';

/** As a reader samples a log: by object, and with the shares that those objects had. */
export function sampleOf(
  log: RequestTrace,
  sampleRate: number,
  seed: number | string,
): RequestTrace {
  const random = new Random(seed);
  const isKept = Array.from({ length: log.objectCount }, () => random.chance(sampleRate));
  const rows = log.objects.map((_, row) => row).filter((row) => isKept[log.objects[row]]);
  const sample = selectRows(log, rows);
  const requests = rows.length / log.times.length;
  const sampleShares = { requests, bytes: sum(sample.sizes) / sum(log.sizes) };
  return { ...sample, sampleRate, sampleShares };
}
