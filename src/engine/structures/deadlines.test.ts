import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { Deadlines } from './deadlines.js';
import { NONE } from './index-list.js';

it('knows the id that is due first, and of equal times the one that was set first', () => {
  const random = new Random(1);
  const times = new Float64Array(20);
  const deadlines = new Deadlines(times);
  let inOrderOfSetting: number[] = [];
  for (let step = 0; step < 3000; step++) {
    const id = random.below(times.length);
    inOrderOfSetting = inOrderOfSetting.filter((other) => other !== id);
    if (random.chance(0.4)) {
      deadlines.remove(id);
    } else {
      times[id] = Math.floor(step / 10) + random.below(4);
      deadlines.set(id);
      inOrderOfSetting.push(id);
    }
    const [first = NONE] = inOrderOfSetting.toSorted((a, b) => times[a] - times[b]);
    expect(deadlines.first).toBe(first);
  }
});
