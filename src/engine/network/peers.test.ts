import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { SegmentMap } from '../layouts/segment-map.js';
import { NONE } from '../structures/index-list.js';
import { Peers } from './peers.js';

function cluster(proxies: number, holders: number[], down: number[] = []) {
  const map = new SegmentMap(1, proxies);
  for (const proxy of holders) map.add(0, proxy);
  const failures =
    down.length > 0 ? [{ at: 0, ids: down.map((id) => id + 1), losesData: false }] : [];
  const peers = new Peers({ proxies, failures, failedProxies: 0 }, new Random(1));
  peers.schedule.advance(0);
  return { peers, find: (canServe?: (proxy: number) => boolean) => peers.find(map, 0, canServe) };
}

const evens = Array.from({ length: 500 }, (_, i) => 2 * i);

it('finds the least loaded holder that is up and can serve', () => {
  const { peers, find } = cluster(8, [1, 3, 5, 7], [1]);
  peers.load.open(3);
  expect(find()).toBe(5);
  expect(find((proxy) => proxy !== 5)).toBe(7);
  expect(find(() => false)).toBe(NONE);
});

it('in a large cluster finds the one holder that is left, wherever its turn begins', () => {
  const { find } = cluster(
    1000,
    evens,
    evens.filter((proxy) => proxy !== 600),
  );
  for (let turn = 0; turn < 40; turn++) expect(find()).toBe(600);
});

it('in a large cluster still spreads the load over all holders', () => {
  const { peers, find } = cluster(1000, evens);
  const streams = new Array(1000).fill(0);
  for (let request = 0; request < 10_000; request++) {
    const peer = find();
    peers.load.open(peer);
    streams[peer]++;
  }
  expect(Math.min(...evens.map((proxy) => streams[proxy]))).toBeGreaterThan(15);
  expect(Math.max(...streams)).toBeLessThan(25);
});
