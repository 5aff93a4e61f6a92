import { expect, it, vi } from 'vitest';
import { Random } from '../core/random.js';
import { mean } from '../statistics/summary.js';
import { Agenda } from '../structures/agenda.js';
import { IndexedHeap } from '../structures/indexed-heap.js';
import { AccessLink } from './access-link.js';

const RATE = 1e8;

/** At `changeAt`, one that is not over gets a new limit, or is cancelled if there is none. */
interface Transfer {
  at: number;
  bits: number;
  limit: number;
  changeAt?: number;
  newLimit?: number;
}

/** How long each takes; NaN for one that is cancelled. */
function durationsOf(transfers: Transfer[]) {
  const agenda = new Agenda();
  const link = new AccessLink(RATE, agenda);
  const durations = transfers.map(() => NaN);
  transfers.forEach(({ at, bits, limit, changeAt, newLimit }, i) => {
    const flow = {
      ...{ id: 0, finishesAt: NaN, band: 0 },
      wake() {
        if (agenda.now === at) link.start(flow, bits, limit);
        else if (durations[i] >= 0) return;
        else if (newLimit) link.limit(flow, newLimit);
        else link.cancel(flow);
      },
      cross: () => (durations[i] = agenda.now - at),
    };
    flow.id = agenda.enrol(flow);
    for (const dueAt of changeAt ? [at, changeAt] : [at]) agenda.schedule({ id: flow.id, dueAt });
  });
  agenda.drain();
  return durations;
}

/** The same, by filling the link afresh from the slowest up at every event. */
function naiveDurationsOf(transfers: Transfer[]) {
  const all = transfers.map((transfer) => ({ ...transfer, rate: 0, duration: NaN }));
  const moments = all.flatMap(({ at, changeAt = at }) => [at, changeAt]).sort((a, b) => a - b);
  for (let now = 0; now < Infinity;) {
    for (const one of all.filter(({ changeAt }) => changeAt === now)) {
      if (one.newLimit) one.limit = one.newLimit;
      else one.bits = 0;
    }
    const active = all.filter(({ at, bits }) => at <= now && bits > 0);
    let free = RATE;
    active.sort((a, b) => a.limit - b.limit);
    active.forEach(
      (one, i) => (free -= one.rate = Math.min(one.limit, free / (active.length - i))),
    );
    const ends = active.map(({ bits, rate }) => now + bits / rate);
    const next = Math.min(moments.find((moment) => moment > now) ?? Infinity, ...ends);
    active.forEach((one, i) => {
      one.bits = ends[i] <= next ? 0 : one.bits - (next - now) * one.rate;
      if (ends[i] <= next) one.duration = next - one.at;
    });
    now = next;
  }
  return all.map(({ duration }) => duration);
}

function draw(count: number, load: number, limitOf: (random: Random) => number, changing = 0) {
  const random = new Random(count);
  let at = 0;
  return Array.from({ length: count }, (): Transfer => {
    at += random.exponential(1e7 / (load * RATE));
    const transfer = { at, bits: random.lognormal(1e7, 1), limit: limitOf(random) };
    if (!random.chance(changing)) return transfer;
    const newLimit = random.chance(0.7) ? limitOf(random) : undefined;
    return { ...transfer, changeAt: at + random.exponential(1), newLimit };
  });
}

it('gives what a slow transfer cannot use to the others', () => {
  const [slow, fast] = durationsOf([
    { at: 0, bits: 1e8, limit: 1e7 },
    { at: 0, bits: 9e7, limit: Infinity },
  ]);
  expect(slow).toBeCloseTo(10, 0);
  expect(fast).toBeCloseTo(1, 2);
});

it.each([0.5, 0.9, 1.3])('is max-min fair at a load of %d, through changes and cancels', (load) => {
  // Limits that rounding up leaves as they are.
  const limitOf = (random: Random) => RATE * Math.exp(-0.01 * random.below(500) - 1e-9);
  const transfers = draw(400, load, limitOf, 0.5);
  const expected = naiveDurationsOf(transfers);
  expect(durationsOf(transfers)).toEqual(
    expected.map((duration) => (duration >= 0 ? expect.closeTo(duration, 2) : NaN)),
  );
});

it.each([0.5, 0.9, 1.3])('is close to that for any limits, at a load of %d', (load) => {
  const transfers = draw(400, load, (random) => random.lognormal(8e6, 1));
  const expected = naiveDurationsOf(transfers);
  const errors = durationsOf(transfers).map((duration, i) => Math.abs(duration / expected[i] - 1));
  expect(mean(errors)).toBeLessThan(0.01);
  expect(Math.max(...errors)).toBeLessThan(0.06);
});

it('delays transfers that can each use a quarter of it as four servers would', () => {
  const transfers = draw(60_000, 0.75, () => RATE / 4);
  const slowdowns = durationsOf(transfers).map((time, i) => (time * RATE) / 4 / transfers[i].bits);
  // Erlang's C for 4 servers and 3 erlangs, which holds for any sizes under processor sharing.
  const waiting = 13.5 / (1 + 3 + 4.5 + 4.5 + 13.5);
  expect(mean(slowdowns) / (1 + waiting / (4 - 3))).toBeCloseTo(1, 1);
});

it('does a few operations for each, even where hundreds of one limit just fill it', () => {
  const ranked = vi.spyOn(IndexedHeap.prototype, 'set');
  durationsOf(draw(5000, 1, () => RATE / 200));
  expect(ranked.mock.calls.length / 5000).toBeGreaterThan(1);
  expect(ranked.mock.calls.length / 5000).toBeLessThan(3);
  ranked.mockRestore();
});
