import { formatValue } from '../core/format.js';
import type { Report, Review } from '../schema/review.js';
import type { TraceRef } from '../core/trace-ref.js';
import type { Warmup } from './warmup.js';

export const DECIDED_BY_TRACE = 'cannot be combined with a trace, which decides it';
export const DECIDED_BY_VIDEOS = 'cannot be combined with videos, which decide it';

interface WorkloadParams {
  readonly workload: {
    readonly trace?: TraceRef<'requests'>;
    readonly objects?: number;
    readonly zipf?: number;
    readonly requests?: number;
  };
  readonly warmup?: Warmup;
}

type WorkloadReview = Pick<Review<WorkloadParams>, 'params' | 'defaults' | 'report'>;

/** Refuses a warm-up that leaves nothing, and a synthetic workload past the model's own limits. */
export function checkWorkloadSize(
  { params: { workload, warmup = 0 }, report }: WorkloadReview,
  limits: { readonly objects?: number; readonly requests?: number } = {},
): void {
  if (typeof warmup === 'number' && warmup >= (workload.requests ?? Infinity)) {
    report('warmup', `must be below workload.requests, which is ${workload.requests}`);
  }
  if (workload.trace) return;
  for (const key of ['objects', 'requests'] as const) {
    const most = limits[key] ?? Infinity;
    if ((workload[key] ?? 0) <= most) continue;
    report(`workload.${key}`, `must be at most ${formatValue(most)} in this model`);
  }
}

/** Refuses what `workload` says against a `videos` list: its length, and any popularities. */
export function checkWorkloadOfList(
  { params: { workload }, defaults, report }: WorkloadReview,
  videos: readonly { readonly popularity?: unknown }[],
  { followsZipf = false } = {},
): void {
  if (![defaults.workload.objects, videos.length].includes(workload.objects)) {
    report('workload.objects', DECIDED_BY_VIDEOS);
  }
  const takesZipf = followsZipf && videos[0].popularity === undefined;
  if (!takesZipf && workload.zipf !== defaults.workload.zipf) {
    report('workload.zipf', DECIDED_BY_VIDEOS);
  }
}

/** Refuses a weight that only some of the `videos` have, or that is zero for all. */
export function checkAllOrNone<Key extends string>(
  videos: readonly Partial<Record<Key, number>>[],
  key: Key,
  report: Report,
): void {
  if (videos.every((video) => video[key] === undefined)) return;
  const lacking = videos.findIndex((video) => video[key] === undefined);
  if (lacking >= 0) {
    report(`videos.${lacking}.${key}`, 'is required, because another video has it');
  } else if (videos.every((video) => video[key] === 0)) {
    report('videos', `expected a video with ${key} above zero`);
  }
}
