import { expect, it } from 'vitest';
import { sum } from '../statistics/summary.js';
import { measuredWindow } from '../workload/warmup.js';
import { Meter } from './meter.js';
import { Scheduler } from './scheduler.js';

it('at one time runs events, then alarms, then arrivals, and goes on after the last', () => {
  const scheduler = new Scheduler();
  const log: string[] = [];
  const alarm = {
    nextTime: 5,
    ring(now: number) {
      log.push(`alarm at ${now}`);
      alarm.nextTime = Infinity;
    },
  };
  const process = {
    arrive(row: number, now: number) {
      log.push(`${row} arrives at ${now}`);
      scheduler.at(now + [9, 4, 4][row], row);
    },
    wake: (row: number) => log.push(`${row} ends at ${scheduler.now}`),
  };
  scheduler.run([0, 1, 5], process, [alarm]);
  expect(log).toEqual([
    '0 arrives at 0',
    '1 arrives at 1',
    '1 ends at 5',
    'alarm at 5',
    '2 arrives at 5',
    '0 ends at 9',
    '2 ends at 9',
  ]);
});

it('totals what measured viewers do at any time, and charts what anyone does in the window', () => {
  const meter = new Meter(measuredWindow({ seconds: 10 }, { times: Float64Array.of(0, 20, 110) }), [
    'bytes',
  ]);
  for (const [row, time, bytes] of [
    [0, 0, 1],
    [0, 15, 10],
    [1, 20, 100],
    [2, 500, 1000],
  ]) {
    meter.counts.bytes[meter.slotOf(row, time)] += bytes;
  }
  expect(meter.totals()).toEqual({ bytes: 1100 });
  const { bytes } = meter.series().totals;
  expect([bytes[5], bytes[10], sum(bytes)]).toEqual([10, 100, 110]);
});
