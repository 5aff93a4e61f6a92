import { describe, expect, it } from 'vitest';
import { SegmentMap } from '../../layouts/segment-map.js';
import { segmentClips } from '../../workload/segments.js';
import { ClipRatings } from './clip-ratings.js';
import { Shelf } from './shelf.js';
import { TwoD } from './twod.js';

const CLIPS = 'ABCDN';
const HELD = 'A1 A2 A3 A5 A8 B1 B2 B4 B6 B7 C1 C3 D1 D4 D9'.split(' ');
const ORDER = 'D9 D4 D1 C3 C1 B7 B6 B4 A8 A5 A3'.split(' ');

const idOf = (label: string) => 20 * CLIPS.indexOf(label[0]) + Number(label.slice(1)) - 1;

/** A full proxy, with λ = 2 and μ = 40%. Clip N is the newcomer, and N1 is `firstSize` long. */
function fullProxy(firstSize = 1) {
  const segments = segmentClips(new Float64Array(5).fill(20), 1);
  segments.sizes[idOf('N1')] = firstSize;
  const shelf = new Shelf(new SegmentMap(100, 1), 0, segments.sizes, HELD.length);
  const scores = Float64Array.of(10, 6, 2, 1, 50);
  const twod = new TwoD(shelf, segments, { scores, thresholdAt: () => 2, keepShare: 0.4 });
  for (const label of HELD.toReversed()) twod.offer(idOf(label), 0);
  const held = () => HELD.filter((label) => shelf.has(idOf(label)));
  const offer = (label: string) => {
    const before = held();
    twod.offer(idOf(label), 0);
    return before.filter((other) => !shelf.has(idOf(other)));
  };
  return { shelf, scores, held, offer };
}

describe('TwoD', () => {
  it('drops unpopular clips from their ends, then trims the popular ones to their first 40%', () => {
    const { offer, held } = fullProxy();
    expect(ORDER.flatMap((_, i) => offer(`N${i + 1}`))).toEqual(ORDER);
    expect(held()).toEqual(['A1', 'A2', 'B1', 'B2']);
  });

  it('keeps to that order when one segment needs all the room', () => {
    ORDER.forEach((_, i) => {
      expect(
        fullProxy(i + 1)
          .offer('N1')
          .sort(),
      ).toEqual(ORDER.slice(0, i + 1).sort());
    });
  });

  it('evicts and stores nothing when both phases cannot free enough', () => {
    const { offer, shelf } = fullProxy(ORDER.length + 1);
    expect(offer('N1')).toEqual([]);
    expect(shelf.has(idOf('N1'))).toBe(false);
    expect(ORDER.flatMap((_, i) => offer(`N${i + 2}`))).toEqual(ORDER);
  });

  it('follows a rating that rises after the clip was stored', () => {
    const { offer, scores } = fullProxy();
    scores[CLIPS.indexOf('D')] = 7;
    const evicted = [1, 2, 3, 4, 5, 6, 7].flatMap((n) => offer(`N${n}`));
    expect(evicted.join(' ')).toBe('C3 C1 B7 B6 B4 D9 A8');
  });
});

describe('ClipRatings', () => {
  it.each([2, 2000])('measures requests an hour after %i hours', (hours) => {
    const ratings = new ClipRatings(2, 6 * 3600);
    const now = hours * 3600;
    for (let time = 30; time < now; time += 60) ratings.record(0, time);
    expect(ratings.scores[0]).toBeGreaterThan(ratings.scoreOf(59, now));
    expect(ratings.scores[0]).toBeLessThan(ratings.scoreOf(61, now));
    expect(ratings.scoreOf(undefined, now)).toBeCloseTo(ratings.scoreOf(30, now), 2);
  });

  it('lets a recent request outweigh many old ones', () => {
    const ratings = new ClipRatings(2, 10);
    for (let i = 0; i < 100; i++) ratings.record(0, 0);
    ratings.record(1, 50);
    expect(ratings.scores[1]).toBeGreaterThan(ratings.scores[0]);
  });
});
