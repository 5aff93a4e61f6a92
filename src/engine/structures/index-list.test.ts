import { expect, it } from 'vitest';
import { IndexList, NONE } from './index-list.js';
import { Random } from '../core/random.js';

function contents(list: IndexList): number[] {
  const ids = [];
  for (let id = list.oldest; id !== NONE; id = list.newerThan(id)) ids.push(id);
  return ids;
}

it('agrees with arrays when two lists that share their memory are used at random', () => {
  const random = new Random(1);
  const first = new IndexList(8);
  const lists = [first, new IndexList(first)];
  const arrays: number[][] = [[], []];
  for (let step = 0; step < 2000; step++) {
    const id = random.below(8);
    const owner = arrays.findIndex((array) => array.includes(id));
    const which = owner < 0 ? random.below(2) : owner;
    const [list, array] = [lists[which], arrays[which]];
    if (owner < 0) {
      list.push(id);
      array.push(id);
    } else if (random.chance(0.3)) {
      expect(list.shift()).toBe(array.shift());
    } else if (random.chance(0.5)) {
      list.remove(id);
      array.splice(array.indexOf(id), 1);
    } else {
      list.renew(id);
      array.push(...array.splice(array.indexOf(id), 1));
    }
    expect(lists.map(contents)).toEqual(arrays);
    expect(list.isEmpty).toBe(array.length === 0);
  }
});
