import { checkProxyFailures, failureIssues } from '../../core/failures.js';
import { formatValue } from '../../core/format.js';
import { checkGroup } from '../../disks/disk.js';
import { isTraced } from '../../network/path-schema.js';
import { withChecks, type Review } from '../../schema/review.js';
import {
  checkAllOrNone,
  checkWorkloadOfList,
  checkWorkloadSize,
  DECIDED_BY_TRACE,
  DECIDED_BY_VIDEOS,
} from '../../workload/checks.js';
import { sourcesOf } from '../../workload/video-source.js';
import {
  assignsSegments,
  canPreload,
  diskSpace,
  familyOf,
  fields,
  isPlanned,
  proxyCapacity,
  segmentSizeOf,
  type EdgeParams,
  type ListedVideo,
} from './params.js';

const MAX_OBJECTS = 20_000_000;
const MAX_REQUESTS = 50_000_000;
const MAX_CLUSTER_DISKS = 20_000;

type Key = keyof EdgeParams;

export const paramsSchema = withChecks(fields, [
  checkWorkload,
  checkVideos,
  checkQualities,
  checkStorage,
  checkBelady,
  checkMethod,
  checkDisks,
  checkNetwork,
  checkProxyFailures,
  checkDiskFailures,
]);

function checkWorkload(review: Review<EdgeParams>): void {
  const { params, report, forbid } = review;
  const { workload, videos, flashCrowd, playback } = params;
  checkWorkloadSize(review, { objects: MAX_OBJECTS, requests: MAX_REQUESTS });
  if (workload.trace) {
    forbid(
      ['videos', 'objectSize', 'playback', 'dailyCycle', 'flashCrowd', 'drift'],
      DECIDED_BY_TRACE,
    );
    return;
  }
  const count = videos?.length ?? workload.objects;
  if ((flashCrowd?.video ?? 0) >= count)
    report('flashCrowd.video', `is not among ${count} videos, numbered from 0`);
  if (playback && 'segmentsPlayed' in playback && !segmentSizeOf(params)) {
    report('playback.segmentsPlayed', 'needs a segmentSize');
  }
}

function checkVideos(review: Review<EdgeParams>): void {
  const { params, report, forbid } = review;
  const { videos, workload } = params;
  if (!videos || workload.trace) return;
  forbid(['objectSize', 'objectRate', 'layerRates', 'layerShape'], DECIDED_BY_VIDEOS);
  checkWorkloadOfList(review, videos, { followsZipf: true });
  checkAllOrNone(videos, 'popularity', report);
  videos.forEach((video, index) => checkVideo(video, `videos.${index}`, review));
}

function checkVideo(video: ListedVideo, path: string, { report }: Review<EdgeParams>): void {
  const [first, second] = [...sourcesOf(video), ...(video.layerRates ? ['layerRates'] : [])];
  if (!first) report(`${path}.rate`, 'is required, unless the video has another source');
  if (second) report(`${path}.${second}`, `cannot be combined with ${first}: give one source`);
  if (video.meanRate && video.layerRates) {
    report(`${path}.meanRate`, 'cannot be combined with layerRates');
  }
}

const hasLayers = ({ layerRates, videos = [] }: EdgeParams): boolean =>
  (layerRates?.length ?? 1) > 1 || videos.some((video) => (video.layerRates?.length ?? 1) > 1);

function checkQualities({ params, report, forbid }: Review<EdgeParams>): void {
  const { layerRates, videos, workload, revenue = [] } = params;
  if (layerRates) forbid(['objectRate'], 'cannot be combined with layerRates, which add up to it');
  // Whether a trace has layers shows only when it is read.
  if (!hasLayers(params) && !videos?.some((video) => video.trace)) {
    forbid(['qualityMix', 'negotiation'], 'needs videos with several layers: give layerRates');
    // A log may state the quality of a video that has no layers.
    if (revenue.length > 1 && !workload.trace) report('revenue', 'expected one price: no layers');
  } else if (layerRates) {
    for (const key of ['qualityMix', 'revenue'] as const) {
      if ((params[key] ?? layerRates).length === layerRates.length) continue;
      report(key, `expected ${layerRates.length} entries, one for each layer`);
    }
  }
  if (videos?.every((video) => video.revenue)) {
    forbid(['revenue'], 'would not be used, because every video has its own');
  }
}

function checkStorage({ params, report, forbid }: Review<EdgeParams>): void {
  if (proxyCapacity(params) === Infinity) {
    forbid(['policy'], 'needs a cacheSize, or nothing is ever evicted');
  }
  if (params.fill === 'preloaded' && !canPreload(params)) {
    report(
      'fill',
      'preloaded needs a policy that plans ahead, or a layout that assigns segments with unlimited storage and no filter',
    );
  }
}

function checkBelady({ params, report, isSet }: Review<EdgeParams>): void {
  if (params.policy.name !== 'belady') return;
  const storage: Key[] = ['proxies', 'layout', 'segmentSize', 'prefix', 'disks'];
  const losses: Key[] = ['originLink', 'accessLink', 'failures'];
  const obstacle = hasLayers(params) ? 'layers' : [...storage, ...losses].find(isSet);
  if (!obstacle) return;
  report(
    'policy',
    `belady cannot be combined with ${obstacle}: it must know every lookup of its cache ahead, ` +
      'so it needs one proxy that is asked for whole objects and turns nobody away',
  );
}

function checkMethod({ params, report, forbid, isSet }: Review<EdgeParams>): void {
  const { name } = params.policy;
  const family = familyOf(params);
  if (family === 'eviction') return;
  const needs = (what: string): void => report('policy', `${name} needs ${what}`);
  forbid(['admission'], `cannot be combined with ${name}, which decides what enters`);
  if (family === 'explicit' && !isSet('disks')) needs('disks, whose copies it counts');
  if (!isPlanned(params))
    forbid(
      ['diskFailures'],
      `cannot be combined with ${name}, which takes the disks of a proxy as one`,
    );
  if (family !== 'layers' && family !== 'prefixes') return;
  forbid(['prefix'], `cannot be combined with ${name}, which decides how much of a video to keep`);
  if (assignsSegments(params)) needs('the layout standalone or siblings');
  if (['shadow-price', 'exhaustive'].includes(name) && !isSet('originLink')) needs('an originLink');
  const hasPath = [params, ...(params.videos ?? [])].some(
    ({ bandwidth }) => bandwidth !== undefined,
  );
  if (family === 'prefixes' && name !== 'if' && !hasPath) needs('a bandwidth');
}

function checkDisks({ params, report, forbid }: Review<EdgeParams>): void {
  const { disks, proxies, cacheSize = 0, prices } = params;
  if (disks === undefined) {
    const message = 'needs disks, the number in each proxy';
    forbid(['disk', 'stripeWidth', 'maxLoss', 'replicate', 'diskFailures'], message);
    if (prices?.perDisk !== undefined) report('prices.perDisk', message);
    return;
  }
  checkGroup(params, disks, report);
  if (disks * proxies > MAX_CLUSTER_DISKS) {
    report('disks', `times proxies must be at most ${formatValue(MAX_CLUSTER_DISKS)}`);
  }
  if (cacheSize > diskSpace(params)) {
    const space = formatValue(diskSpace(params), 'bytes');
    report('cacheSize', `must be at most the ${space} that ${disks} disks hold`);
  }
}

function checkNetwork({ params, report, forbid, isSet }: Review<EdgeParams>): void {
  const { layout, bandwidth, variability, videos = [] } = params;
  if (layout.name === 'standalone') {
    const message = 'needs a layout in which proxies have peers, such as siblings';
    forbid(['peerLink'], message);
    if (params.prices?.perPeerTB !== undefined) report('prices.perPeerTB', message);
  }
  if (!isSet('originLink') && !isSet('accessLink')) {
    const message = 'needs an originLink or an accessLink, or there is always room';
    forbid(['negotiation', 'queue'], message);
  }
  if (!params.layerShape && videos.every((video) => video.rate)) {
    forbid(['vbr', ...(params.disks ? [] : (['round'] as const))], 'needs VBR video');
  }
  const paths = [bandwidth, ...videos.map((video) => video.bandwidth)];
  if (paths.every((path) => path === undefined))
    forbid(['variability', 'bandwidthFactor'], 'needs a bandwidth');
  else if (variability === 'trace' && !paths.some(isTraced)) {
    report('variability', 'needs a path with a trace: set bandwidth.trace or bandwidth.traces');
  }
  if (videos.length > 0 && !paths.slice(1).includes(undefined)) {
    forbid(['bandwidth'], 'would not be used, because every video has its own');
  }
}

function checkDiskFailures({ params, report }: Review<EdgeParams>): void {
  const { proxies, disks, diskFailures } = params;
  if (disks === undefined) return;
  for (const { path, message } of failureIssues(diskFailures, { size: proxies * disks }, 'disks')) {
    report(path.replace('failures', 'diskFailures'), message);
  }
}
