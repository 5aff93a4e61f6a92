import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { Timeline } from './timeline.js';

it('hands events back in order of time, as its ring wraps and grows', () => {
  const random = new Random(1);
  const queue = new Timeline();
  const due: number[] = [];
  const popped: number[] = [];
  const popUntil = (end: number) => {
    while (queue.nextTime <= end) popped.push(due[queue.pop()]);
  };
  for (let now = 0; due.length < 8000; now += 1 / (1 + due.length)) {
    popUntil(now);
    due.push(now + (random.chance(0.8) ? 1 : random.uniform()));
    queue.push(due[due.length - 1], due.length - 1);
  }
  popUntil(Number.MAX_VALUE);
  expect(popped).toEqual(due.toSorted((a, b) => a - b));
});

it('hands back events of one time in turn, whichever delays brought them there', () => {
  const random = new Random(2);
  const queue = new Timeline();
  const due: number[] = [];
  const popped: number[] = [];
  for (let now = 0; now < 500; now++) {
    while (queue.nextTime <= now) popped.push(queue.pop());
    for (let i = 0; i < 5 && now < 490; i++) {
      due.push(now + 1 + random.below(6));
      queue.push(due[due.length - 1], due.length - 1);
    }
  }
  expect(popped).toEqual([...due.keys()].sort((a, b) => due[a] - due[b]));
});
