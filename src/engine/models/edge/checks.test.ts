import { expect, it } from 'vitest';
import { run } from './edge.testing.js';

const video = { length: 100, rate: 1e6 };
const belady = { policy: 'belady', cacheSize: '1GB' };
const log = { workload: { trace: 'log' } };

it.each<[object, RegExp]>([
  [{ ...belady, proxies: 2 }, /policy: belady cannot be combined with proxies/],
  [{ ...belady, originLink: 1e9 }, /belady cannot be combined with originLink/],
  [{ ...belady, layerRates: [1e6, 1e6] }, /belady cannot be combined with layers/],
  [{ policy: 'sieve' }, /policy: needs a cacheSize/],
  [{ ...log, drift: { halfLife: '1d' } }, /drift: cannot be combined with a trace/],
  [{ policy: 'explicit', cacheSize: 1 }, /policy: explicit needs disks/],
  [{ policy: 'pb', cacheSize: 1 }, /policy: pb needs a bandwidth/],
  [{ policy: 'shadow-price', cacheSize: 1 }, /policy: shadow-price needs an originLink/],
  [{ policy: 'revenue', cacheSize: 1, layout: 'middleman' }, /policy: revenue needs the layout/],
  [{ policy: 'twod', cacheSize: 1, admission: 'second-hit' }, /admission: cannot be combined/],
  [{ policy: 'if', cacheSize: 1, prefix: 5 }, /prefix: cannot be combined with if/],
  [{ warmup: 100 }, /warmup: must be below/],
  [{ videos: [video], objectRate: 1e6 }, /objectRate: cannot be combined with videos/],
  [{ videos: [{ length: 1 }] }, /videos.0.rate: is required/],
  [{ videos: [{ rate: 1e6 }] }, /videos.0.length: is required/],
  [{ videos: [{ ...video, layerRates: [1e6] }] }, /layerRates: cannot be combined with rate/],
  [{ videos: [{ ...video, revenue: [1, 2] }] }, /videos.0.revenue: expected 1 entries/],
  [{ videos: [video], flashCrowd: { at: 0, duration: 1, arrivalRate: 1, video: 1 } }, /not among/],
  [{ playback: { segmentsPlayed: [1] } }, /segmentsPlayed: needs a segmentSize/],
  [{ originLink: 1e9, negotiation: {} }, /negotiation: needs videos with several layers/],
  [{ layerRates: [1e6, 1e6], qualityMix: [1] }, /qualityMix: expected 2 entries/],
  [{ queue: {} }, /queue: needs an originLink/],
  [{ peerLink: 1e9 }, /peerLink: needs a layout/],
  [{ layout: 'middleman', fill: 'preloaded', cacheSize: 1 }, /fill: preloaded needs/],
  [{ layout: { name: 'rendezvous', minCopies: 2 } }, /minCopies: must be at most/],
  [{ disk: 'ssd' }, /disk: needs disks/],
  [{ diskFailures: [{ at: 1 }] }, /diskFailures: needs disks/],
  [{ disks: 2, diskFailures: [{ at: 1, ids: [3] }] }, /diskFailures.0.ids: 3 is not among 2/],
  [{ disks: 3, stripeWidth: 2 }, /stripeWidth: must divide/],
  [{ disks: 2, disk: 'hdd', cacheSize: '50TB' }, /cacheSize: must be at most the 48 TB/],
  [{ failedProxies: 2 }, /failedProxies: must be at most/],
  [{ failures: [{ at: 1, count: 2 }] }, /failures.0: would have 2 proxies down/],
  [{ vbr: { buffer: 0 } }, /vbr: needs VBR video/],
  [{ variability: 1 }, /variability: needs a bandwidth/],
  [{ bandwidth: 1e6, variability: 'trace' }, /variability: needs a path with a trace/],
  [{ proxies: 1000, disks: 4 }, /proxies: .* come to 400,000,000/],
  [{ segmentSize: 1 }, /segmentSize: cuts the clips/],
  [
    { videos: [video], segmentSize: 10, workload: { requests: 1000 } },
    /requests: the segments and layers asked for/,
  ],
])('refuses %j', (params, reason) => {
  expect(() => run({ workload: { requests: 100 }, ...params })).toThrow(reason);
});
