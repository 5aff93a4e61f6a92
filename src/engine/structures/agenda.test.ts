import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { Agenda } from './agenda.js';

it('wakes every actor at its time and in order, whether or not the calls came in order', () => {
  const random = new Random(1);
  const agenda = new Agenda();
  const [asked, woken]: number[][] = [[], []];
  for (let step = 0; step < 5000; step++) {
    agenda.now += random.exponential(1 / (1 + step));
    agenda.catchUp();
    expect(woken).toHaveLength(asked.filter((time) => time <= agenda.now).length);
    const time = agenda.now + (random.chance(0.8) ? 0.3 : random.between(0, 0.31));
    asked.push(time);
    const id = agenda.enrol({ wake: () => woken.push(agenda.now === time ? time : NaN) });
    agenda.schedule({ id, dueAt: time });
  }
  agenda.drain();
  expect(woken).toEqual(asked.sort((a, b) => a - b));
});
