import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { Inputs } from '../core/trace-ref.js';
import { cdn } from '../models/cdn/index.js';
import { measureLog } from '../models/cdn/log/measure-log.js';
import { diskAdmission } from '../models/disk-admission/index.js';
import { requestLog, runModel } from '../models/run-model.testing.js';
import { parseInput } from '../schema/validation.js';
import { mean } from '../statistics/summary.js';
import { requestsOf } from '../workload/request-trace.js';
import { advise } from './advise.js';
import { figuresOf, readingOf } from './figures.js';
import { countMachines } from './machines.js';
import { readAdviceRequest } from './request.js';

function drawn(params: object, seed: number) {
  const parsed = parseInput(cdn.params, params);
  return { parsed, log: requestsOf(parsed, new Inputs(), new Random(seed)) };
}

it("gives intervals that hold other nights' mean about 95 times in 100", () => {
  const params = {
    workload: { objects: 2000, zipf: 0.9, requests: 5000 },
    objectSize: { mean: '1MB', spread: 0 },
    warmup: 1000,
    edge: { cacheSize: '100MB' },
  };
  const nights = Array.from({ length: 200 }, (_, seed) => {
    const { parsed, log } = drawn(params, seed);
    return figuresOf(readingOf(measureLog(log, parsed, new Random(seed))));
  });
  for (const metric of ['hitRatio', 'byteOffload', 'meanOriginRate']) {
    const truth = mean(nights.map((night) => night[metric].mean));
    const held = nights.filter(({ [metric]: { ci95 } }) => ci95[0] <= truth && truth <= ci95[1]);
    expect(held.length).toBeGreaterThan(180);
    expect(held.length).toBeLessThan(200);
  }
});

it('searches a large log on a sample, and then meets the goal on the whole in the least space', () => {
  const { log } = drawn({ workload: { objects: 60_000, zipf: 0.8, requests: 340_000 } }, 1);
  const request = readAdviceRequest({ trace: 'log', goals: ['hitRatio>=50%'], server: 'varnish' });
  const { best, intervals } = advise(request, log);
  const hitRatioAt = (share: number) => {
    const edge = { ...best.params.edge, cacheSize: Math.round(share * best.space) };
    const params = { ...best.params, workload: { trace: 'log' }, edge };
    return runModel(cdn, params, { traces: { log } }).metrics.hitRatio;
  };
  expect(intervals).toContain('The search ran on 29.4% of the files');
  expect(hitRatioAt(1)).toBe(best.metrics.hitRatio.mean);
  expect(hitRatioAt(1)).toBeGreaterThanOrEqual(0.5);
  expect(hitRatioAt(0.95)).toBeLessThan(0.5);
});

/** 50 reads of 1 MB a second for an hour, and 500 for five minutes of it: 4 Gbit/s. */
const rush = requestLog(
  Array.from({ length: 3600 }, (_, second) => {
    const reads = second >= 1000 && second < 1300 ? 500 : 50;
    return Array.from({ length: reads }, (_, read) => [second + read / reads, 0, 1e6]);
  }).flat(),
);
const count = (machine: object, space = 1e12) =>
  countMachines(rush, readAdviceRequest({ trace: 'log', machine }).machine, space);

it('counts machines by their links, with one more to be down', () => {
  expect(count({ link: '1.1Gbit/s' })).toMatchObject({
    machines: 5,
    disksEach: 1,
    limitedBy: 'link',
    busiest: { at: expect.closeTo(1000, 0), seconds: 300, rate: expect.closeTo(4e9, -7) },
  });
});

it('counts disks as disk-admission admits streams, and by the space', () => {
  const video = { blocks: { sizes: ['1MB'] } };
  const { maxStreams } = runModel(diskAdmission, { video, disk: 'hdd', round: 1 }).metrics;
  const machine = { link: '100Gbit/s', disk: 'hdd' };
  expect(count({ ...machine, disks: 2 })).toMatchObject({
    machines: Math.ceil(500 / (2 * maxStreams)) + 1,
    limitedBy: 'disks',
  });
  expect(count(machine)).toMatchObject({ machines: 2, disksEach: Math.ceil(500 / maxStreams) });
  expect(count({ ...machine, disks: 2 }, 480e12)).toMatchObject({
    machines: 11,
    disks: 22,
    limitedBy: 'space',
  });
  expect(() => count({ link: '1Mbit/s' })).toThrow(/machine\.link: cannot carry/);
});
