import { describe, expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { EventQueue } from '../structures/event-queue.js';
import { LinkGate, type GatedStreams, type GateOptions } from './link-gate.js';
import { Link } from './link.js';

/** A gate on a link where request n needs `rates[n]` for each quality, and pays `prices[n]`. */
function gated(capacity: number, options: GateOptions, rates: number[], prices: number[] = []) {
  const link = new Link(capacity);
  const log: string[] = [];
  const linkRate = (request: number, quality: number) => rates[request] * quality;
  const streams: GatedStreams = {
    linkRate,
    price: (request) => prices[request],
    fits: (request, quality) => link.fits(linkRate(request, quality), false),
    fitsWhenIdle: (request, quality) => link.fitsWhenIdle(linkRate(request, quality), false),
    start(request, quality, _, admission) {
      link.take(linkRate(request, quality));
      log.push(`${request} ${admission} at ${quality}`);
    },
    lose: (request, loss) => log.push(`${request} ${loss}`),
  };
  return { link, log, streams, gate: new LinkGate(streams, options, new Random(1)) };
}

const queue = { size: 3, meanPatience: 100, order: 'arrival' } as const;

describe('LinkGate', () => {
  it('offers the best lower quality that fits, and blocks when none does', () => {
    const { gate, log } = gated(5, { negotiation: { acceptProbability: 1, discount: 0 } }, [2, 2]);
    gate.arrive(0, 4, 0);
    gate.arrive(1, 4, 0);
    expect(log).toEqual(['0 negotiated at 2', '1 blocked']);
  });

  it('queues a client who declines the offer', () => {
    const negotiation = { acceptProbability: 0, discount: 0 };
    const { gate, log } = gated(4, { negotiation, queue }, [1, 2]);
    gate.arrive(0, 1, 0);
    gate.arrive(1, 2, 0);
    gate.ring(gate.nextTime);
    expect(log).toEqual(['0 direct at 1', '1 abandoned']);
  });

  it.each([
    ['arrival', [1, 2, 3]],
    ['resources', [2, 3, 1]],
    ['revenue', [3, 1, 2]],
  ] as const)('serves the queue by %s, and blocks when it is full', (order, expected) => {
    const { gate, link, log } = gated(
      6,
      { queue: { ...queue, order } },
      [6, 3, 1, 2, 1],
      [0, 5, 5, 9],
    );
    for (let request = 0; request < 5; request++) gate.arrive(request, 1, 0);
    link.release(6);
    gate.serveWaiting(0);
    expect(log.slice(1)).toEqual(['4 blocked', ...expected.map((n) => `${n} queued at 1`)]);
    expect(gate.nextTime).toBe(Infinity);
  });

  it('does not queue a stream that is wider than the link', () => {
    const { gate, log } = gated(6, { queue }, [7]);
    gate.arrive(0, 1, 0);
    expect(log).toEqual(['0 blocked']);
  });

  it('serves those behind a head that leaves', () => {
    const { gate, link, log } = gated(6, { queue }, [3, 3, 5, 1]);
    for (let request = 0; request < 3; request++) gate.arrive(request, 1, 0);
    gate.arrive(3, 1, gate.nextTime);
    link.release(3);
    gate.serveWaiting(0);
    expect(log).toHaveLength(2);
    gate.ring(gate.nextTime);
    expect(log.slice(2)).toEqual(['2 abandoned', '3 queued at 1']);
  });

  it('blocks and loses clients as the Erlang A chain says', () => {
    const [servers, erlangs, meanPatience, requests] = [4, 5, 0.8, 100_000];
    const weights = [1];
    for (let n = 1; n <= servers + queue.size; n++) {
      const leaving = Math.min(n, servers) + Math.max(0, n - servers) / meanPatience;
      weights.push((weights[n - 1] * erlangs) / leaving);
    }
    const total = weights.reduce((a, b) => a + b);
    const waiting = weights.reduce((sum, w, n) => sum + w * Math.max(0, n - servers), 0) / total;

    const rates = new Array<number>(requests).fill(1);
    const { gate, link, log, streams } = gated(
      servers,
      { queue: { ...queue, meanPatience } },
      rates,
    );
    const random = new Random(2);
    const endings = new EventQueue();
    streams.start = (request, _, now) => {
      link.take(1);
      endings.push(now + random.exponential(1), request);
    };
    for (let request = 0, arrival = 0; request < requests;) {
      const now = Math.min(arrival, endings.nextTime, gate.nextTime);
      if (now === arrival) {
        gate.arrive(request++, 1, now);
        arrival += random.exponential(1 / erlangs);
      } else if (now === endings.nextTime) {
        endings.pop();
        link.release(1);
        gate.serveWaiting(now);
      } else gate.ring(gate.nextTime);
    }
    const shareOf = (loss: string) => log.filter((line) => line.endsWith(loss)).length / requests;
    expect(shareOf('blocked')).toBeCloseTo(weights[servers + queue.size] / total, 2);
    expect(shareOf('abandoned')).toBeCloseTo(waiting / meanPatience / erlangs, 2);
  });
});
