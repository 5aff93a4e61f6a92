import { describe, expect, it } from 'vitest';
import { runModel } from '../run-model.testing.js';
import { diskPlacement } from './index.js';

const run = (params: object) => runModel(diskPlacement, params);
const typical = (params: object) => run(params).metrics.typicalStreams;
const table3 = [12, 15, 11, 14, 15, 14, 14, 14, 14, 15].map((streamsPerDisk) => ({
  streamsPerDisk,
}));
const constant = (count: number) => new Array(count).fill({ rate: '2Mbit/s' });
const RULES = ['uniform', 'request', 'request-bandwidth', 'optimal'];

describe('disk-placement', () => {
  it("serves 39 of 138 streams in the paper's hot-spot example", () => {
    const { metrics } = run({ disks: 10, videos: table3 });
    expect(metrics).toMatchObject({ typicalStreams: 39, capacityStreams: 138 });
    expect(metrics.servedRatio).toBeGreaterThanOrEqual(0.95);
    expect(run({ disks: 10, videos: table3, streams: 40 }).metrics.servedRatio).toBeLessThan(0.95);
  });

  it('gives the closed form of each replication for Table 3', () => {
    const results = RULES.map((replication) => run({ videos: table3, replication }));
    expect(results.map(({ metrics }) => metrics.typicalStreams)).toEqual([411, 1294, 1333, 1351]);
    expect(results[1].details.copies).toEqual([35, 18, 12, 9, 7, 5, 4, 4, 3, 3]);
    expect(results[2].details.copies).toEqual([39, 15, 14, 8, 6, 5, 4, 4, 3, 2]);
  });

  it('keeps the planned copies when another popularity is offered', () => {
    const planned = run({ videos: table3, workload: { zipf: 1 } });
    const surprised = run({ videos: table3, plannedZipf: 1, workload: { zipf: 2 } });
    expect(surprised.details.copies).toEqual(planned.details.copies);
    expect(surprised.metrics.typicalStreams).toBeLessThan(0.6 * planned.metrics.typicalStreams);
    const videos = [1, 3].map((popularity) => ({
      streamsPerDisk: 9,
      popularity,
      plannedPopularity: 4 - popularity,
    }));
    expect(run({ videos, disks: 8 }).details.copies).toEqual([6, 2]);
  });

  it('has no hot spot under full striping', () => {
    // 10 × (63.104 − 1.36 n) ≥ 2 n up to n = 40, and 40 is 95% of 42.1.
    for (const zipf of [0, 3]) {
      const { metrics } = run({
        videos: constant(4),
        disks: 10,
        stripeWidth: 10,
        workload: { zipf },
      });
      expect(metrics).toMatchObject({ capacityStreams: 40, typicalStreams: 42 });
    }
  });

  it('finds striping over two disks more robust, and localized placement faster, as in Fig. 2', () => {
    const gainOfStriping = (zipf: number) =>
      typical({ plannedZipf: 1, workload: { zipf }, stripeWidth: 2 }) -
      typical({ plannedZipf: 1, workload: { zipf } });
    expect([0.2, 1, 1.8].map((zipf) => Math.sign(gainOfStriping(zipf)))).toEqual([1, -1, 1]);
  });

  it('puts the popular video on the fast kind of disk', () => {
    const disks = [{ count: 2 }, { count: 1, disk: { transferRate: '680Mbit/s' } }];
    const videos = [1, 5, 1].map((popularity) => ({ rate: '2Mbit/s', popularity }));
    const { metrics, details } = run({ videos, disks });
    expect(metrics.capacityStreams).toBe(40 + 18 + 18);
    expect(details.layout).toEqual([[1], [0], [2]]);
  });

  it('lets several videos share a disk', () => {
    const { metrics, details } = run({ videos: constant(6), disks: 2, videosPerDisk: 6 });
    expect(details.copies).toEqual([2, 2, 2, 2, 2, 2]);
    expect(metrics).toMatchObject({ capacityStreams: 36, typicalStreams: 37 });
  });

  it('is no worse with optimal than with any rule on disks of different kinds', () => {
    const disks = [
      { count: 20 },
      { count: 4, disk: { transferRate: '1Gbit/s', rotationalLatency: '1ms' } },
    ];
    const streams = RULES.map((replication) => typical({ disks, replication }));
    expect(streams[3]).toBeGreaterThan(Math.max(...streams.slice(0, 3)));
  });

  it.each([
    [{ disks: 4, stripeWidth: 5 }, /params.stripeWidth: a stripe of 5 is wider/],
    [{ disks: 4 }, /params.disks: 4 disks .* cannot hold one copy of each of 10/],
    [{ round: '18ms' }, /params.round: must be longer/],
    [{ disks: [{ count: 10 }], disk: 'ssd' }, /params.disk: cannot be combined/],
    [{ videos: table3, stripeWidth: 2 }, /params.stripeWidth: needs videos with a source/],
    [{ videos: table3, disk: 'ssd' }, /params.disk: needs videos with a source/],
    [{ videos: [{ streamsPerDisk: 3, film: 'oz' }] }, /params.videos.0.film: cannot be combined/],
    [
      { videos: [{ popularity: 1 }], workload: { zipf: 2 } },
      /params.workload.zipf: cannot be combined/,
    ],
    [{ videos: [{ popularity: 0 }] }, /params.videos: expected a video with popularity above/],
    [{ videos: [] }, /params.videos: /],
    [{ disks: [] }, /params.disks: /],
    [{ videos: [{ rate: '1Gbit/s' }] }, /params.videos.0: no disk can carry/],
  ])('refuses %j', (params, message) => {
    expect(() => run(params)).toThrow(message);
  });
});
