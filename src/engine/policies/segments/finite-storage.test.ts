import { expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { SegmentMap } from '../../layouts/segment-map.js';
import { sum } from '../../statistics/summary.js';
import { segmentClips } from '../../workload/segments.js';
import { replacementSchema } from './choices.js';
import { FiniteStorage } from './finite-storage.js';

it.each(['lru', 'segment-rating'])('%s keeps what a plain list would', (name) => {
  const random = new Random(1);
  const segments = segmentClips(Float64Array.of(95, 42, 3, 171, 60, 1, 228), 10);
  const { sizes } = segments;
  const [potential, actual] = [0, 1].map(() => new SegmentMap(sizes.length, 1));
  const allowed = [...sizes.keys()].filter((segment) => segment < 18 || random.chance(0.2));
  for (const segment of allowed) potential.add(segment, 0);
  const choice = replacementSchema.parse(name);
  const storage = new FiniteStorage(choice, 64, segments, { potential, actual });

  let oldestFirst: number[] = [];
  const counts = sizes.map(() => 0);
  for (let step = 0; step < 2000; step++) {
    const segment = allowed[random.below(1 + random.below(allowed.length))];
    if (actual.has(segment, 0)) storage.noteHit(0, segment);
    else storage.offer(0, segment, step);

    if (name === 'segment-rating') counts[segment]++;
    oldestFirst = oldestFirst.filter((other) => other !== segment);
    while (sum([...oldestFirst, segment].map((held) => sizes[held])) > 64) {
      const victim = oldestFirst.reduce((a, b) => (counts[b] < counts[a] ? b : a));
      oldestFirst = oldestFirst.filter((other) => other !== victim);
    }
    oldestFirst.push(segment);
    expect(allowed.filter((held) => actual.has(held, 0))).toEqual(
      oldestFirst.toSorted((a, b) => a - b),
    );
  }
  expect(storage.evictions).toBeGreaterThan(500);
});
