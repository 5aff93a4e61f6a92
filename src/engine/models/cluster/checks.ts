import { checkProxyFailures } from '../../core/failures.js';
import { formatValue } from '../../core/format.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import { layoutIssue } from '../../layouts/registry.js';
import { withChecks, type Review } from '../../schema/review.js';
import {
  checkAllOrNone,
  checkWorkloadOfList,
  checkWorkloadSize,
  DECIDED_BY_TRACE,
  DECIDED_BY_VIDEOS,
} from '../../workload/checks.js';
import { zipfPopularity } from '../../workload/popularity.js';
import { MAX_SEGMENTS } from '../../workload/segments.js';
import { listedPopularity } from '../../workload/video-list.js';
import { MAX_VIEWERS } from './audience.js';
import { fields, type ClusterParams } from './params.js';
import { isStandalone } from './standalone.js';

/** Larger catalogues are checked against the layout when they run, to keep a sweep's check quick. */
const MAX_CLIPS_CHECKED_AHEAD = 10_000;

export const paramsSchema = withChecks(fields, [
  checkCatalogue,
  checkMethod,
  checkStorage,
  checkProxyFailures,
  checkLayout,
]);

function checkCatalogue(review: Review<ClusterParams>): void {
  const { params, report, forbid } = review;
  const { workload, videos } = params;
  for (const key of ['segmentSize', 'objectRate'] as const) {
    if ((params[key] ?? 1) < 1) report(key, 'must be at least 1');
  }
  if (params.objectSize.mean < 1) report('objectSize.mean', 'must be at least 1');
  checkWorkloadSize(review, { objects: MAX_SEGMENTS });
  if (workload.trace) return forbid(['videos', 'objectSize'], DECIDED_BY_TRACE);
  if (!videos) return;
  forbid(['objectSize', 'objectRate'], DECIDED_BY_VIDEOS);
  checkWorkloadOfList(review, videos);
  checkAllOrNone(videos, 'popularity', report);
  const tiny = videos.findIndex(({ length, rate }) => length * rate < BITS_PER_BYTE);
  if (tiny >= 0) report(`videos.${tiny}`, 'length times rate must come to at least one byte');
}

function checkMethod({ params, report, forbid }: Review<ClusterParams>): void {
  const { method, workload, layout, fill, failures } = params;
  if (method === 'simulation') {
    if ((workload.requests ?? 0) > MAX_VIEWERS) {
      report('workload.requests', `must be at most ${formatValue(MAX_VIEWERS)}`);
    }
    return;
  }
  const message = 'has no closed form; use method "simulation"';
  forbid(['cacheSize', 'peerChoice'], message);
  if (isStandalone(layout)) report('layout', `standalone ${message}`);
  if (fill === 'on-demand') report('fill', `on-demand ${message}`);
  if (failures.length > 0) report('failures', `${message}, or failedProxies`);
}

function checkStorage({ params, report, forbid }: Review<ClusterParams>): void {
  const { layout, cacheSize, fill, policy } = params;
  if (isStandalone(layout)) {
    if (policy) report('policy', 'evicts segments; give a standalone cache layout.policy');
    forbid(['peerChoice'], 'does not apply: standalone caches have no peers');
    if (fill === 'preloaded') report('fill', 'standalone caches always fill on demand');
    if (cacheSize !== undefined && layout.storageShare !== undefined) {
      report('cacheSize', 'cannot be combined with layout.storageShare, which decides it');
    }
  } else if (cacheSize === undefined) {
    if (policy) report('policy', 'needs a cacheSize, or nothing is ever evicted');
  } else if (fill === 'preloaded') {
    report('cacheSize', 'needs fill "on-demand": a preloaded layout decides its own storage');
  }
}

function checkLayout({ params, report, hasFaults }: Review<ClusterParams>): void {
  if (hasFaults()) return;
  const { layout, workload, objectSize, proxies, segmentSize } = params;
  if (isStandalone(layout) || workload.trace || objectSize.spread > 0) return;
  if (workload.objects > MAX_CLIPS_CHECKED_AHEAD) return;
  const { videos } = params;
  const popularity = videos
    ? listedPopularity(videos, 0)
    : zipfPopularity(workload.objects, workload.zipf);
  const sizes = popularity.map((_, clip) =>
    videos ? (videos[clip].length * videos[clip].rate) / BITS_PER_BYTE : objectSize.mean,
  );
  const issue = layoutIssue(layout, { proxies, segmentSize, clipSizes: sizes, popularity });
  if (issue) report(issue.path, issue.message);
}
