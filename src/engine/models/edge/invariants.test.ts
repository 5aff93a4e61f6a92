import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { roundCapacity } from '../../disks/disk.js';
import { ORIGIN } from '../../network/latency.js';
import { Cache } from '../../policies/cache.js';
import { largeDeviationLoss } from '../../statistics/large-deviation.js';
import { sum } from '../../statistics/summary.js';
import { NONE } from '../../structures/index-list.js';
import type { Layer } from '../../workload/layers.js';
import { run } from './edge.testing.js';
import { edge } from './index.js';
import { isPlanned, type EdgeParams } from './params.js';
import { Recorder } from './recorder.js';

const some = (...choices: object[]) => fc.constantFrom(...choices);
const maybe = (...choices: object[]) => some({}, ...choices);
const mbps = (key: string, ...rates: number[]) => maybe(...rates.map((n) => ({ [key]: n * 1e6 })));

const objectSize = { mean: '12MB', spread: 0.7 };
const PROXY_OUTAGE = { at: 60, duration: 50 };
const DISK_OUTAGE = { at: 40, duration: 100 };

const combinations = fc
  .tuple(
    some(
      { objectSize },
      { objectSize, layerShape: { film: 'oz' }, objectRate: 2e6 },
      { objectSize, layerRates: [1e6, 1.5e6, 2e6] },
      { objectSize, layerRates: [1e6, 3e6], negotiation: { acceptProbability: 0.7 } },
      {
        videos: Array.from({ length: 12 }, (_, i) => ({
          length: 15 + 3 * i,
          ...[{ rate: 3e6 }, { film: 'oz' }, { layerRates: [1e6, { film: 'oz' }] }][i % 3],
        })),
        negotiation: {},
      },
    ),
    maybe({ playback: { finishShare: 0.3, meanEarlyStop: 0.4 } }),
    maybe({ dailyCycle: { period: 100 }, drift: { halfLife: 50 } }),
    maybe({ flashCrowd: { at: 30, duration: 10, arrivalRate: 5 } }),
    some({ proxies: 1 }, { proxies: 3 }, { proxies: 4 }),
    maybe({ routing: 'hash' }, { routing: 'least-loaded' }),
    maybe(...['lru', 's3fifo', 'arc', 'gdsf'].map((policy) => ({ policy, cacheSize: '50MB' }))),
    maybe({ admission: 'second-hit' }),
    maybe({ segmentSize: '3MB' }, { prefix: 8 }, { segmentSize: '2MB', prefix: 12 }),
    maybe(
      { layout: 'siblings', peerLink: 9e6 },
      { layout: 'middleman', peerLink: 14e6 },
      { layout: 'rendezvous', segmentSize: '4MB', peerLink: 6e6 },
      { layout: 'rcache-3', segmentSize: '4MB' },
    ),
    maybe(
      { disks: 2, disk: { transferRate: 25e6 }, diskFailures: [{ ...DISK_OUTAGE, ids: [1] }] },
      { disks: 4, stripeWidth: 2, disk: { transferRate: 10e6 }, replicate: false },
    ),
    some({ originLink: 12e6 }, { originLink: 40e6 }, { originLink: 1e9 }),
    mbps('accessLink', 30, 70),
    maybe({ queue: { size: 4, meanPatience: 6 } }, { queue: { order: 'resources' } }),
    maybe({ bandwidth: { median: 3e6 }, variability: 0.5 }),
    maybe(
      { failures: [{ ...PROXY_OUTAGE, ids: [1] }] },
      { failures: [{ ...PROXY_OUTAGE, ids: [1], losesData: true }] },
    ),
  )
  .map((parts) =>
    Object.assign({ workload: { objects: 12, requests: 200, arrivalRate: 1 } }, ...parts),
  );

const PAPERS = [
  'explicit',
  'twod',
  'revenue-density',
  'shadow-price',
  'pb',
  'ib-v',
  'optimal-value',
];

/** Half of them under a paper's method, without what it cannot be combined with. */
const scenarios = fc
  .tuple(combinations, fc.option(fc.constantFrom(...PAPERS), { freq: 2 }))
  .map(([given, policy]) => {
    if (!policy) return given;
    const { admission, diskFailures, prefix, layout, peerLink, ...rest } = given;
    const canLayOut =
      layout && (layout === 'siblings' || policy === 'explicit' || policy === 'twod');
    return {
      ...{
        ...(policy === 'explicit' && { disks: 2 }),
        ...rest,
        ...(canLayOut && { layout, peerLink }),
      },
      ...{ policy, cacheSize: '50MB', bandwidth: { median: 3e6 } },
    };
  });

interface Use {
  readonly layer: Layer;
  readonly from: number;
  readonly to: number;
}

/** Runs a scenario, and notes what each link and stripe group carried, apart from their own books. */
function observe(params: object, seed: number) {
  const uses = new Map<string, Use[]>();
  const { carry } = Recorder.prototype;
  const { insert } = Cache.prototype;
  vi.spyOn(Recorder.prototype, 'carry').mockImplementation(function (this: Recorder, stream, to) {
    const { home, since: from, state } = stream;
    for (const leg of stream.legs.slice(0, stream.legCount)) {
      const { layer, peer, readGroup, writer, writeGroup } = leg;
      const resources = [
        state === 'playing' && `accessLink ${home}`,
        leg.source === ORIGIN && 'originLink',
        peer !== NONE && `peerLink ${peer} out`,
        peer !== NONE && `peerLink ${home} in`,
        readGroup !== NONE && `disks ${peer === NONE ? home : peer} ${readGroup}`,
        writer !== NONE && `disks ${writer} ${writeGroup}`,
      ];
      for (const resource of resources) {
        if (resource && to > from) {
          uses.set(resource, [...(uses.get(resource) ?? []), { layer, from, to }]);
        }
      }
    }
    carry.call(this, stream, to);
  });
  let fullest = 0;
  vi.spyOn(Cache.prototype, 'insert').mockImplementation(function (this: Cache, piece, bytes) {
    const isInserted = insert.call(this, piece, bytes);
    fullest = Math.max(fullest, this.used);
    return isInserted;
  });
  try {
    return { ...run(params, seed), uses, fullest };
  } finally {
    vi.restoreAllMocks();
  }
}

function fitsOn(resource: string, layers: Layer[], params: EdgeParams): boolean {
  const kind = resource.split(' ')[0] as 'disks' | 'originLink' | 'peerLink' | 'accessLink';
  const capacity = params[kind];
  if (capacity === undefined) return true;
  if (kind !== 'disks') return sum(layers.map(({ rate }) => rate)) <= capacity * (1 + 1e-9);
  const mix = layers.map(({ blocks }) => ({ distribution: blocks, count: 1 }));
  return largeDeviationLoss(mix, roundCapacity(params, mix.length)) <= params.maxLoss * 1.01;
}

function expectWithinCapacity(uses: Map<string, Use[]>, params: EdgeParams): void {
  for (const [resource, list] of uses) {
    const overloaded = list.find(({ from: now }) => {
      const present = list.filter(({ from, to }) => from <= now && now < to);
      return !fitsOn(
        resource,
        present.map(({ layer }) => layer),
        params,
      );
    });
    expect(overloaded, resource).toBeUndefined();

    const isUsedDuring = ({ at, duration }: typeof DISK_OUTAGE) =>
      list.some(({ from, to }) => from < at + duration && to > at);
    if (params.failures.length > 0 && resource.split(' ')[1] === '0') {
      expect(isUsedDuring(PROXY_OUTAGE), resource).toBe(false);
    }
    if (params.diskFailures.length > 0 && resource === 'disks 0 0') {
      expect(isUsedDuring(DISK_OUTAGE), resource).toBe(false);
    }
  }
}

it('accounts for every viewer and byte, and exceeds no capacity, in any combination', () => {
  const seen = new Set<string>();
  const property = fc.property(scenarios, fc.nat(), (written, seed) => {
    const params = edge.params.parse(written);
    const { metrics: m, details, ceilings, uses, fullest } = observe(written, seed);
    expect(Object.values(m).every((value) => value >= 0 && value < Infinity)).toBe(true);

    expect(m.requests).toBe(200);
    expect(m.servedRatio + m.blockingProbability).toBeCloseTo(1, 12);
    const causes = [m.originLinkBlocking, m.diskBlocking, m.peerLinkBlocking, m.accessLinkBlocking];
    expect(sum(causes) + m.outageBlocking).toBeCloseTo(m.blockingProbability, 12);
    const unserved = 1 - m.hitRatio - m.originRatio;
    expect(unserved).toBeGreaterThan(-1e-12);
    if (m.blockingProbability + m.negotiatedRatio === 0) expect(unserved).toBeCloseTo(0, 12);

    // What was asked for does not depend on what there is to serve it with.
    const { accessLink, queue, negotiation, failures, ...rest } = written;
    const unlimited = {
      ...rest,
      originLink: 1e10,
      ...(params.policy.name === 'shadow-price' && { policy: 'revenue' }),
    };
    const { segmentRequests, requestedBytes } = run(unlimited, seed).metrics;
    expect(m).toMatchObject({ segmentRequests, requestedBytes });
    expect(m.hitRatio).toBeLessThanOrEqual((ceilings?.hitRatio ?? 1) + 1e-12);
    expect(m.byteHitRatio).toBeLessThanOrEqual((ceilings?.byteHitRatio ?? 1) + 1e-12);

    const delivered = m.localByteHitRatio + m.remoteByteHitRatio + m.originByteRatio;
    expect(delivered + m.blockedByteRatio + m.degradedByteRatio).toBeCloseTo(1, 9);
    const { servedBytes } = details.proxies as { servedBytes: number[] };
    expect(sum(servedBytes) / m.requestedBytes).toBeCloseTo(delivered, 9);
    const fetched = (uses.get('originLink') ?? []).map(
      ({ layer, from, to }) => (layer.meanRate * (to - from)) / 8,
    );
    expect(sum(fetched)).toBeCloseTo(m.originBytes, 0);

    const groups = (params.disks ?? 1) / params.stripeWidth;
    const room = (params.cacheSize ?? Infinity) * (1 + 1e-12);
    if (!isPlanned(params)) expect(fullest * groups).toBeLessThanOrEqual(room);
    const { cachedBytes } = details.proxies as { cachedBytes: number[] };
    expect(Math.max(...cachedBytes)).toBeLessThanOrEqual(room);
    expectWithinCapacity(uses, params);
    for (const [name, value] of Object.entries(m)) if (value > 0) seen.add(name);
  });
  fc.assert(property, { seed: 1, numRuns: 120 });

  // The combinations must reach every way in which a viewer can fare.
  const unseen = Object.keys(edge.metrics).filter((name) => !seen.has(name));
  expect(unseen).toEqual(['costPerMonth', 'profitPerMonth']);
}, 180_000);
