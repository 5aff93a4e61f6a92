import { expect, it, vi } from 'vitest';
import { showNumber } from '../../src/dashboard/values.js';
import { exampleLog } from '../../src/reference/example-log.js';
import {
  button,
  cellsOf,
  download,
  drop,
  field,
  flawsOf,
  heading,
  idOf,
  link,
  notesOf,
  percent,
  status,
  tipsOf,
  useBrowser,
} from './browser.js';

vi.setConfig({ testTimeout: 400_000 });
const { signIn } = useBrowser();

const logOf = (viewings: number) => exampleLog({ viewings, liveViewers: 0 });

it('goes from a dropped file to a downloaded report, with no typing but the goal', async () => {
  const { page, team } = await signIn();
  await drop(page, { 'access.log': logOf(80) });
  await field(page, 'Goal').fill('15%');
  await button(page, 'Get advice').click();
  const report = await download(page, 'Report');

  const path = `/v1/advice/${idOf(page)}`;
  const { answer, goals, best, fit } = await team.read(path);
  expect(goals).toEqual([{ metric: 'byteHitRatio', bound: 'atLeast', target: 0.15, met: true }]);
  expect(report).toEqual({
    name: 'advice-access-log.html',
    content: (await team.get(`${path}/report`)).text,
  });
  expect(report.content).toContain('<h1>');
  await heading(page, answer).waitFor();
  expect(await field(page, 'Configuration').textContent()).toBe(best.config);
  const [, bytes] = await cellsOf(page, 'Today and recommended');
  expect(bytes[2]).toContain(percent(best.metrics.byteHitRatio.mean));
  await page.getByText(`agree on ${percent(fit.agreement)}`).waitFor();
  expect((await tipsOf(page, 'what each size gives')).length).toBeGreaterThan(5);
  expect(await flawsOf(page)).toEqual([]);

  await page.getByText('The scenario that reproduces it').click();
  await link(page, 'Open it as a new experiment').click();
  await status(page, '1 point, 1 run');
});

it('names a bad goal beside its field, and sends the files only once', async () => {
  const { page, team } = await signIn({ refusals: [400] });
  const lines = logOf(80).split(/(?<=\n)/);
  const half = (rest: number) => lines.filter((_, at) => at % 2 === rest).join('');
  await drop(page, { 'paris-a.log': half(0), 'paris-b.log': half(1) });
  await field(page, 'Goal').fill('hitRate>=50%');
  await button(page, 'Get advice').click();
  await expect.poll(() => notesOf(field(page, 'Goal'))).toMatch(/no such metric/);
  await field(page, 'Goal').fill('');
  await button(page, 'Get advice').click();
  await link(page, 'Change the goal').click();
  await field(page, 'Goal').fill('hitRatio>=30%');
  await page.keyboard.press('Enter');
  await button(page, 'Download Report').waitFor();
  expect((await team.read(`/v1/advice/${idOf(page)}`)).goals).toMatchObject([
    { metric: 'hitRatio', target: 0.3 },
  ]);
  expect((await team.read('/v1/traces')).items).toMatchObject([{ name: 'paris' }]);
});

it('repeats an advice on each night’s log, and shows how the answer moves', async () => {
  const { page, team, visit } = await signIn();
  await team.upload('name=paris', logOf(40));
  await visit(`advice/${(await team.create('/v1/advice', { trace: 'paris', goals: ['10%'] })).id}`);
  await link(page, 'Repeat nightly').click();
  await field(page, 'When').fill('0 5 29 2 *');
  await button(page, 'Save').click();
  const outcomes = async () =>
    (await cellsOf(page, 'Firings')).filter(([fired]) => fired.endsWith('succeeded'));
  await button(page, 'Run now').click();
  await expect.poll(outcomes).toHaveLength(1);
  await team.upload('name=paris', logOf(80));
  await button(page, 'Run now').click();
  await expect.poll(outcomes).toHaveLength(2);

  const { items } = await team.read(`/v1/experiments?scheduleId=${idOf(page)}`);
  const nights = await Promise.all(items.map(({ id }) => team.read(`/v1/advice/${id}`)));
  expect(nights[0].best.space).not.toBe(nights[1].best.space);
  expect((await outcomes()).map(([, text]) => text)).toEqual(
    nights.map(({ answer }) => expect.stringContaining(answer)),
  );
  const spaces = nights.map(({ best }) => `Cache space: ${showNumber(best.space, 'bytes')}`);
  const recommended = async () =>
    (await tipsOf(page))
      .filter((tip) => tip.endsWith('Recommended'))
      .map((tip) => tip.split('\n')[0]);
  await expect.poll(recommended).toEqual(spaces.toReversed());
});
