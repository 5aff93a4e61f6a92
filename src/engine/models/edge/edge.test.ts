import { describe, expect, it } from 'vitest';
import type { BandwidthTrace, FrameTrace } from '../../core/trace.js';
import { MB, RATE, run, runLog } from './edge.testing.js';

type Row = [time: number, object: number, megabytes: number];
const rowsAt = (times: number[], object = 0, megabytes = 10): Row[] =>
  times.map((time) => [time, object, megabytes]);
const NO_LATENCY = { local: 0, remote: 0, origin: 0 };

describe('storage', () => {
  it('keeps only the prefix, and fetches the remainder each time', () => {
    expect(runLog(rowsAt([0, 20]), { prefix: 4 }).metrics).toMatchObject({
      segmentRequests: 4,
      hitRatio: 1 / 4,
      byteHitRatio: 4 / 20,
      cachedBytes: 4 * MB,
      originBytes: 16 * MB,
    });
  });

  it('keeps the segments that begin within the prefix', () => {
    const { metrics } = runLog(rowsAt([0, 20]), { prefix: 4, segmentSize: 3 * MB });
    expect(metrics).toMatchObject({ segmentRequests: 8, hitRatio: 2 / 8, cachedBytes: 6 * MB });
  });

  it('fetches the rest of a segment that it is writing when the viewer stops, on the link', () => {
    // The first viewer stops at 1 s, but its segment holds the link until 5 s.
    const rows: Row[] = [...rowsAt([0], 0, 1), ...rowsAt([3], 1), ...rowsAt([6], 0)];
    expect(runLog(rows, { segmentSize: 5 * MB, originLink: RATE }).metrics).toMatchObject({
      blockingProbability: 1 / 3,
      originBytes: 10 * MB,
      writtenBytes: 10 * MB,
      byteHitRatio: 5 / 21,
    });
  });

  it('keeps a logged video at its logged size, whichever layers its viewers take', () => {
    const rows = rowsAt([0, 20, 40, 60, 80, 100]);
    const { metrics } = runLog(rows, { layerRates: [RATE / 4, RATE], segmentSize: MB });
    expect(metrics.cachedBytes).toBeCloseTo(10 * MB);
  });

  it('caches layers one by one', () => {
    const rows: Row[] = [...rowsAt([0], 0, 5), ...rowsAt([20, 40], 0, 20)];
    const params = { layerRates: [RATE / 2, 1.5 * RATE], revenue: [1, 4] };
    const { metrics } = runLog(rows, params, { qualities: [1, 2, 2] });
    expect(metrics).toMatchObject({ hitRatio: 1 / 3, originBytes: 20 * MB, byteHitRatio: 25 / 45 });
    expect(metrics.meanQualityLevel).toBeCloseTo(5 / 3);
    expect(metrics.revenuePerHour).toBeCloseTo((5 / 40) * 3600);
  });
});

describe('routing', () => {
  const twice = { proxies: 2, warmup: 0 };

  it('sends a viewer to its logged edge, and asks a sibling only if the layout says so', () => {
    const rows = rowsAt([0, 20, 40]);
    const edges = { edges: [1, 2, 3] };
    expect(runLog(rows, twice, edges).metrics).toMatchObject({ hitRatio: 1 / 3, peerBytes: 0 });
    expect(runLog(rows, { ...twice, layout: 'siblings' }, edges).metrics).toMatchObject({
      localHitRatio: 1 / 3,
      remoteHitRatio: 1 / 3,
      peerBytes: 10 * MB,
      cachedBytes: 20 * MB,
    });
  });

  it('by hash stores each video once, and a failure moves only its own share', () => {
    const all = Array.from({ length: 400 }, (_, video) => video);
    const rows = [0, 100].flatMap((time) => all.map((video): Row => [time, video, 1]));
    const params = { proxies: 4, routing: 'hash', warmup: 400 };
    const whole = runLog(rows, params);
    expect(whole.metrics).toMatchObject({ hitRatio: 1, cachedBytes: 400 * MB });
    const [lost] = (whole.details.proxies as { cachedBytes: number[] }).cachedBytes;
    expect(lost / (400 * MB)).toBeCloseTo(0.25, 1);
    const failed = runLog(rows, { ...params, failures: [{ at: 50, ids: [1] }] });
    expect(failed.metrics.originBytes).toBe(lost);
  });

  it('blames the peer link when it stands between a viewer and a cached copy', () => {
    const rows: Row[] = [...rowsAt([0]), ...rowsAt([20], 1), ...rowsAt([21, 40])];
    const params = { ...twice, layout: 'siblings', peerLink: RATE / 2, originLink: RATE };
    expect(runLog(rows, params, { edges: [1, 1, 2, 2] }).metrics).toMatchObject({
      peerLinkBlocking: 1 / 4,
      blockingProbability: 1 / 4,
      busyMissRatio: 1 / 4,
    });
  });
});

describe('the origin link', () => {
  const narrow = { cacheSize: 0, originLink: RATE, latency: NO_LATENCY };

  it('interrupts a viewer who finds it full after the prefix', () => {
    const rows: Row[] = [...rowsAt([0, 20]), ...rowsAt([21], 1)];
    expect(runLog(rows, { originLink: RATE, prefix: 4 }).metrics).toMatchObject({
      blockingProbability: 1 / 3,
      interruptionProbability: 1 / 3,
      blockedByteRatio: 6 / 30,
    });
  });

  it('counts every segment that a blocked viewer wanted', () => {
    const rows: Row[] = [...rowsAt([0]), ...rowsAt([1], 1), ...rowsAt([100])];
    const hitRatio = (params: object) =>
      runLog(rows, { segmentSize: MB, ...params }).metrics.hitRatio;
    expect([hitRatio({}), hitRatio({ originLink: RATE })]).toEqual([1 / 3, 1 / 3]);
  });

  it('does not take a cached base layer for a hit when the viewer wanted more', () => {
    const params = { layerRates: [RATE, RATE], originLink: RATE / 2 + RATE, negotiation: {} };
    const rows: Row[] = [...rowsAt([0]), ...rowsAt([20], 1), ...rowsAt([21], 0, 20)];
    const { metrics } = runLog(rows, params, { qualities: [1, 1, 2] });
    expect(metrics).toMatchObject({ negotiatedRatio: 1 / 3, hitRatio: 0 });
  });

  it('is kept from one segment to the next, ahead of those who wait', () => {
    const params = { ...narrow, segmentSize: MB, queue: { meanPatience: 1e9 } };
    expect(runLog(rowsAt([0, 4]), params).metrics).toMatchObject({
      queuedRatio: 1 / 2,
      meanStartupDelay: 3,
      p95StartupDelay: 6,
      meanStallTime: 0,
    });
  });

  it('counts a wait within a video as a stall', () => {
    const rows: Row[] = [...rowsAt([0, 20]), ...rowsAt([21], 1)];
    const params = { originLink: RATE, prefix: 4, queue: { meanPatience: 1e9 } };
    expect(runLog(rows, params).metrics).toMatchObject({ servedRatio: 1, meanStallTime: 7 / 3 });
  });

  it('offers a lower quality at a discount', () => {
    const layers = { layerRates: [RATE / 4, RATE / 2], revenue: [2, 5], qualityMix: [0, 1] };
    const params = { ...narrow, ...layers, negotiation: { discount: 0.5 } };
    const { metrics } = runLog(rowsAt([0, 1, 2], 0, 7.5), params);
    expect(metrics).toMatchObject({ negotiatedRatio: 1 / 3, blockingProbability: 1 / 3 });
    // Two tenths of the first viewing and a tenth of the second lie in the two measured seconds.
    expect(metrics.revenuePerHour).toBeCloseTo(((0.2 * 5 + 0.1 * 1) / 2) * 3600);
    expect(metrics.degradedByteRatio).toBeCloseTo(2 / 9);
    expect(metrics.meanQualityLevel).toBeCloseTo(1.5);
  });

  it('reserves the peak of a VBR stream without a buffer, and less with one', () => {
    const sizes = Float64Array.from({ length: 400 }, (_, frame) => (frame % 4 ? 0 : MB));
    const film: FrameTrace = { kind: 'frames', fps: 4, layers: 1, sizes };
    const served = (buffer: number) => {
      const params = { ...narrow, originLink: 8 * RATE, layerShape: { trace: 'film' } };
      const rows = rowsAt(new Array(10).fill(0));
      return runLog(rows, { ...params, vbr: { buffer } }, {}, { film }).metrics.servedRatio;
    };
    expect([served(0), served(1e9)]).toEqual([0.2, 0.7]);
  });
});

describe('queues', () => {
  const patient = { queue: { meanPatience: 1e9 }, latency: NO_LATENCY };
  const full = { ...patient, proxies: 2, accessLink: RATE };
  const rows: Row[] = [
    [0, 0, 1000],
    [0, 1, 10],
    [1, 2, 10],
    [2, 3, 10],
  ];

  it('of different proxies share neither their order nor their places', () => {
    const params = { ...full, queue: { ...patient.queue, size: 1 } };
    const { metrics } = runLog(rows, params, { edges: [1, 2, 1, 2] });
    expect(metrics).toMatchObject({ servedRatio: 1, meanStartupDelay: (999 + 8) / 4 });
  });

  it('under least-loaded routing lead to whichever proxy is free first', () => {
    const { metrics } = runLog(rows, { ...full, routing: 'least-loaded' });
    expect(metrics.meanStartupDelay).toBe((9 + 18) / 4);
  });

  it('at the origin do not wait for a viewer whose own proxy has filled up', () => {
    // The third waits for the origin until 100 s, by when a hit has taken its proxy for 1000 s.
    const rows: Row[] = [
      [0, 0, 1000],
      [2000, 1, 100],
      [2001, 2, 10],
      [2002, 3, 10],
      [2003, 0, 1000],
    ];
    const params = { ...full, proxies: 3, originLink: RATE };
    const { metrics } = runLog(rows, params, { edges: [1, 2, 1, 3, 1] });
    expect(metrics.meanStartupDelay).toBe((1002 + 98) / 5);
  });

  it('hold viewers through a total outage', () => {
    const params = { ...patient, originLink: RATE, failures: [{ at: 5, duration: 2 }] };
    const { metrics } = runLog(rowsAt([0, 100]), params);
    expect(metrics).toMatchObject({ servedRatio: 1, meanStallTime: 1 });
  });
});

describe('films of two hours', () => {
  const films = (requests: number, warmup: number | string) =>
    run({
      workload: { objects: 10, requests, arrivalRate: 0.1 },
      ...{ warmup, objectSize: { mean: '4.5GB', spread: 0 }, cacheSize: 0 },
    });

  it('reach their steady traffic after a warm-up of three', () => {
    const { metrics, codes } = films(10_000, '3h');
    expect(metrics.meanOriginRate / 3.6e9).toBeCloseTo(1, 1);
    expect(codes).toEqual([]);
  });

  it('earn only for what was sent in a short run, which is flagged', () => {
    const { metrics, codes } = films(200, 100);
    const filmsSent = (metrics.meanOriginRate * 3600) / 8 / 4.5e9;
    expect(metrics.revenuePerHour).toBeCloseTo(filmsSent);
    expect(codes).toEqual(['short-run']);
    expect(films(1200, '3h').codes).toEqual(['short-run']);
  });
});

describe('a frames trace with layers', () => {
  const film: FrameTrace = {
    kind: 'frames',
    fps: 4,
    layers: 2,
    sizes: new Float64Array(40).fill(4000),
    layerSizes: Float64Array.from({ length: 80 }, (_, i) => (i % 2 ? 3000 : 1000)),
  };
  const play = (video: object, params: object) =>
    run({ videos: [{ trace: 'film', ...video }], workload: { requests: 10 }, ...params }, 1, {
      film,
    }).metrics;

  it('gives the video those layers, which meanRate rescales together', () => {
    expect(play({}, { qualityMix: [1, 0] }).requestedBytes).toBeCloseTo(10 * 40_000);
    expect(play({}, { qualityMix: [0, 1] }).requestedBytes).toBeCloseTo(10 * 160_000);
    const doubled = play({ meanRate: '32kB/s' }, { qualityMix: [1, 0] });
    expect(doubled.requestedBytes).toBeCloseTo(10 * 80_000);
  });

  it('is refused under belady', () => {
    expect(() => play({}, { policy: 'belady', cacheSize: MB })).toThrow(/policy: belady cannot/);
  });
});

describe('start-up delay', () => {
  it('is the latency of the source of the first segment', () => {
    const { metrics } = runLog(rowsAt([0, 20, 40]));
    expect(metrics).toMatchObject({ medianStartupDelay: 0.01, p95StartupDelay: 0.5 });
  });

  it.each([{ prefix: 4 }, { prefix: 4, segmentSize: 2 * MB }])(
    'on a slow path is shortened by the cached start: %o',
    (storage) => {
      // At a quarter of its rate a 10 s video takes 40 s to come, or 24 s after a 4 s prefix.
      const params = { ...storage, bandwidth: RATE / 4, latency: NO_LATENCY };
      const { metrics } = runLog(rowsAt([0, 100]), params);
      expect(metrics).toMatchObject({ medianStartupDelay: 14, p95StartupDelay: 30 });
    },
  );

  it('follows a bandwidth trace', () => {
    const [durations, rates] = [Float64Array.of(7, 1000), Float64Array.of(0, RATE)];
    const path: BandwidthTrace = { kind: 'bandwidth', durations, rates };
    const params = { cacheSize: 0, bandwidth: { trace: 'path' }, latency: NO_LATENCY };
    expect(runLog(rowsAt([0, 50]), params, {}, { path }).metrics.meanStartupDelay).toBeCloseTo(3.5);
  });

  it('has a path only for the videos that give one', () => {
    const video = { length: 10, rate: RATE, popularity: 1 };
    const videos = [video, { ...video, bandwidth: RATE / 2 }];
    const params = { videos, workload: { requests: 1000 }, cacheSize: 0, latency: NO_LATENCY };
    const { metrics } = run(params);
    expect(metrics.p95StartupDelay).toBe(10);
    expect(metrics.meanStartupDelay / 10).toBeCloseTo(0.5, 1);
  });
});

describe('failures', () => {
  it('move a viewer to another proxy, from where it was', () => {
    const params = { proxies: 2, failures: [{ at: 24, ids: [1] }] };
    expect(runLog(rowsAt([0, 20]), params, { edges: [1, 1] }).metrics).toMatchObject({
      servedRatio: 1,
      byteHitRatio: 4 / 20,
      originBytes: 16 * MB,
      writtenBytes: 10 * MB,
    });
  });

  it.each([
    [false, 1 / 3],
    [true, 0],
  ])('of the only proxy block everyone; losesData %s', (losesData, hitRatio) => {
    const failures = [{ at: 15, duration: 10, losesData }];
    const { metrics } = runLog(rowsAt([0, 20, 40]), { failures });
    expect(metrics).toMatchObject({ outageBlocking: 1 / 3, hitRatio });
  });

  it.each([1, 2])('of a disk take only its stripe group, %i wide', (stripeWidth) => {
    const rows = [0, 1, 2].flatMap((day) =>
      Array.from({ length: 400 }, (_, video): Row => [day * 1000 + video, video, 1]),
    );
    const diskFailures = [{ at: 500, duration: 10, ids: [3], losesData: true }];
    const params = { disks: 4, stripeWidth, diskFailures, warmup: 400 };
    expect(runLog(rows, params).metrics.hitRatio).toBeCloseTo(1 - stripeWidth / 8, 1.3);
  });
});

describe('disks', () => {
  // One stream takes over half of such a disk.
  const slow = { disks: 2, disk: { transferRate: 1.5 * RATE } };

  it.each([
    [true, 3 / 5],
    [false, 2 / 5],
  ])('send a request to the origin when busy; replicate %s', (replicate, hitRatio) => {
    const { metrics } = runLog(rowsAt([0, 20, 21, 40, 41]), { ...slow, replicate });
    expect(metrics.hitRatio).toBe(hitRatio);
    expect(metrics.busyMissRatio).toBeCloseTo(4 / 5 - hitRatio);
  });

  it('give the cache its size', () => {
    const rows = Array.from({ length: 50 }, (_, video): Row => [20 * video, video, 10]);
    const { metrics } = runLog(rows, { disks: 2, disk: { size: 30 * MB } });
    expect(metrics.cachedBytes).toBe(60 * MB);
  });
});

describe('a log', () => {
  const rows = rowsAt([0, 15]);
  const narrow = { cacheSize: 0, originLink: RATE };

  it('holds the link for the logged duration, or at the logged bit rate', () => {
    expect(runLog(rows, narrow).metrics.originLinkUtilisation).toBeCloseTo(10 / 15);
    for (const columns of [{ durations: [20, 20] }, { bitRates: [RATE / 2, RATE / 2] }]) {
      expect(runLog(rows, narrow, columns).metrics.originLinkUtilisation).toBeCloseTo(0.5);
    }
  });

  it('prices the logged quality of videos without layers', () => {
    const { metrics } = runLog(rows, { revenue: [1, 2, 7] }, { qualities: [3, 1] });
    expect(metrics).toMatchObject({ hitRatio: 0.5, meanQualityLevel: 2 });
    expect(metrics.revenuePerHour).toBeCloseTo((7 / 15) * 3600);
  });

  it('in which no time passes has no rates', () => {
    const { metrics } = runLog(rowsAt([0, 0]));
    expect(metrics.hitRatio).toBe(0.5);
    expect(metrics).not.toHaveProperty('meanOriginRate');
  });

  it('that is cut short can still be laid out', () => {
    const workload = { trace: 'log', requests: 2 };
    const layout = { name: 'middleman', storageShare: 0.5 };
    const { metrics } = runLog([...rows, [30, 1, 10]], { workload, layout, proxies: 2 });
    expect(metrics.hitRatio).toBe(1);
  });
});

describe('the bill', () => {
  // Of 20 intervals of 5 minutes, one has three streams throughout, one has two, and the rest none.
  const rows = [...rowsAt([0, 0, 0, 900, 900], 0, 300), ...rowsAt([6000])];

  it('drops the busiest twentieth of the intervals', () => {
    const { metrics, details } = runLog(rows, { cacheSize: 0 });
    expect(metrics.p95OriginRate / RATE).toBeCloseTo(2);
    expect(metrics.meanOriginRate / RATE).toBeCloseTo(5 / 20);
    const { time, meanOriginRate } = details.overTime as Record<string, number[]>;
    expect(meanOriginRate[time.indexOf(960)] / RATE).toBeCloseTo(2);
  });

  it('adds up hardware and traffic for a month', () => {
    const prices = {
      perProxy: 100,
      perDisk: 7,
      perStoredTB: 1e6,
      perOriginTB: 10,
      perOriginMbps: 2,
    };
    const params = { proxies: 3, disks: 2, cacheSize: MB, prices, revenue: [0.5] };
    const { metrics } = runLog(rows, params);
    const cost = 300 + 42 + 3 + 10 * 0.25e-6 * 730 * 3600 + 2 * 16;
    expect(metrics.costPerMonth).toBeCloseTo(cost);
    expect(metrics.profitPerMonth).toBeCloseTo((2.5 / 6000) * 3600 * 730 - cost);
  });
});
