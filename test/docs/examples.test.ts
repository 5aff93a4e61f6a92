import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { reelsim, ROOT } from '../support/reelsim.js';
import { Example } from './example.js';
import { FIGURES } from './figures.js';
import { filesIn, read, states } from './page.js';

const examples = filesIn('examples', '.yaml').map((path) =>
  path.slice('examples/'.length, -'.yaml'.length),
);

it('has figures only of examples that exist, and of every figure and table of a paper', () => {
  expect(examples).toEqual(expect.arrayContaining(Object.keys(FIGURES)));
  expect(examples.filter((name) => /\/(fig|table)/.test(name) && !FIGURES[name])).toEqual([]);
});

it('notices a figure that is wrong in its last digit, or out of order', () => {
  const line = '| Fig. 5 | 36.7% and −0.5%, or $38,700 |';
  const stated = [[36.74, -0.46, 38_740], [36.76], [38_760], [-0.5, 36.7]].map((values) =>
    states(line, values),
  );
  expect(stated).toEqual([true, false, false, false]);
});

it.each(examples)('%s runs, and gives the figures that its page prints', async (name) => {
  if (name === 'edge/methods') {
    const log = execFileSync(process.execPath, [join(ROOT, 'examples/edge/write-log.js')], {
      maxBuffer: 1e8,
    });
    const path = join(ROOT, 'examples/edge/access.csv');
    writeFileSync(path, log);
    onTestFinished(() => rmSync(path));
  }
  const { code, stdout, stderr } = await reelsim([
    'run',
    join(ROOT, 'examples', `${name}.yaml`),
    '--json',
  ]);
  expect(code, stderr).toBe(0);
  const { model, points, warnings } = JSON.parse(stdout);
  expect(warnings.filter(({ code }) => code === 'odd-value')).toEqual([]);
  const page = read(`docs/models/${model}.md`);
  const figures = FIGURES[name]?.(new Example(points)) ?? [];
  expect(figures.filter((values) => !states(page, values))).toEqual([]);
});
