import { describe, expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { SegmentMap } from '../../layouts/segment-map.js';
import { Peers } from '../../network/peers.js';
import { segmentClips } from '../../workload/segments.js';
import { CooperativeCluster } from './cooperative.js';
import { FROM_ORIGIN, NO_SOURCE, SegmentRequest } from './delivery.js';

/** Four empty proxies and one segment, which belongs on proxies 1 and 2. Both fail at time 1. */
function coldCluster(losesData = false) {
  const [potential, actual] = [0, 1].map(() => new SegmentMap(1, 4));
  for (const proxy of [1, 2]) potential.add(0, proxy);
  const failures = [{ at: 1, duration: 1, ids: [2, 3], losesData }];
  const peers = new Peers({ proxies: 4, failures, failedProxies: 0 }, new Random(1));
  const { schedule, load } = peers;
  const cluster = new CooperativeCluster({
    segments: segmentClips(Float64Array.of(10), 10),
    potential,
    actual,
    peers,
  });
  const ask = (home: number, { previous = NO_SOURCE, time = 0 } = {}) => {
    schedule.advance(time, cluster);
    const request = Object.assign(new SegmentRequest(), { home, previous, time });
    cluster.serve(request);
    const holders = [0, 1, 2, 3].filter((proxy) => actual.has(0, proxy));
    return { source: request.source, hit: request.hit, holders };
  };
  return { ask, load };
}

describe('a cooperative cluster', () => {
  it('fills the first holder from the origin and the next from its sibling', () => {
    const { ask } = coldCluster();
    expect(ask(2)).toEqual({ source: FROM_ORIGIN, hit: false, holders: [2] });
    expect(ask(1)).toEqual({ source: 2, hit: true, holders: [1, 2] });
    expect(ask(1)).toEqual({ source: 1, hit: true, holders: [1, 2] });
  });

  it('redirects a miss to a proxy that should hold the segment', () => {
    const { ask } = coldCluster();
    expect(ask(0)).toEqual({ source: 1, hit: false, holders: [1] });
    expect(ask(3)).toEqual({ source: 1, hit: true, holders: [1] });
  });

  it('picks the peer with the fewest streams, unless the current one will do', () => {
    const { ask, load } = coldCluster();
    ask(1);
    ask(2);
    load.open(1);
    expect(ask(0).source).toBe(2);
    expect(ask(0, { previous: 1 }).source).toBe(1);
    load.open(2);
    load.open(2);
    expect(ask(0).source).toBe(1);
  });

  it.each([false, true])(
    'goes to the origin while holders are down (losesData: %s)',
    (losesData) => {
      const { ask } = coldCluster(losesData);
      ask(1);
      expect(ask(0, { previous: 1, time: 1 })).toMatchObject({ source: FROM_ORIGIN, hit: false });
      expect(ask(0, { time: 2 })).toEqual({ source: 1, hit: !losesData, holders: [1] });
    },
  );
});
