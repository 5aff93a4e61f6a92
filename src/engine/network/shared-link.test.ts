import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { mean } from '../statistics/summary.js';
import { Agenda } from '../structures/agenda.js';
import { SharedLink } from './shared-link.js';

/** How long each transfer takes on a link of 1 bit/s; NaN for one that is cancelled. */
function durationsOf(transfers: { at: number; bits: number; cancelAt?: number }[]) {
  const agenda = new Agenda();
  const link = new SharedLink(1, agenda);
  const durations = transfers.map(() => NaN);
  transfers.forEach(({ at, bits, cancelAt }, i) => {
    const flow = {
      ...{ id: 0, finishesAt: NaN },
      wake: () => (agenda.now === at ? link.start(flow, bits) : link.cancel(flow)),
      cross: () => (durations[i] = agenda.now - at),
    };
    flow.id = agenda.enrol(flow);
    for (const dueAt of cancelAt ? [at, cancelAt] : [at]) agenda.schedule({ id: flow.id, dueAt });
  });
  agenda.drain();
  return durations;
}

it('gives each transfer an equal share, and that of a cancelled one to the rest', () => {
  const transfers = [
    { at: 0, bits: 10 },
    { at: 2, bits: 2 },
    { at: 7, bits: 3, cancelAt: 9 },
  ];
  expect(durationsOf(transfers)).toEqual([13, 4, NaN]);
});

it.each([0, 1])('takes size / (1 − load) for any size, with a spread of %d', (spread) => {
  const random = new Random(1);
  let at = 0;
  const transfers = Array.from({ length: 60_000 }, () => {
    return { at: (at += random.exponential(1 / 0.6)), bits: random.lognormal(1, spread) };
  });
  const slowdowns = durationsOf(transfers).map((duration, i) => duration / transfers[i].bits);
  expect(mean(slowdowns) * (1 - 0.6)).toBeCloseTo(1, 1);
});
