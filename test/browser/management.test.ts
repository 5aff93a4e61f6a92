import { expect, it } from 'vitest';
import { Api } from '../support/api.js';
import { ALLOW_RECEIVERS, startReceiver } from '../support/receiver.js';
import { csvLog, sweepOf } from '../support/samples.js';
import {
  button,
  cellsOf,
  field,
  flawsOf,
  idOf,
  link,
  notesOf,
  percent,
  tipsOf,
  useBrowser,
} from './browser.js';

const { signIn } = useBrowser(ALLOW_RECEIVERS);

it('revises a scenario, schedules it, and follows a metric over the firings', async () => {
  const { page, team, visit } = await signIn({ refusals: [400] });
  await team.upload('name=paris', csvLog());
  const params = { workload: { trace: 'paris' }, cacheSize: '10kB' };
  await team.create('/v1/scenarios', { name: 'nightly', model: 'replay', params });
  await visit('scenarios');
  await link(page, 'nightly').click();
  await link(page, 'Edit').click();
  await field(page, 'cacheSize').fill('50kB');
  await button(page, 'Save').click();
  await field(page, 'Revision').selectOption('1');
  await expect.poll(() => field(page, 'Scenario').innerText()).toContain('10kB');
  await field(page, 'Revision').selectOption('2');

  await link(page, 'Schedule').click();
  await field(page, 'When').fill('at dawn');
  await button(page, 'Save').click();
  await expect.poll(() => notesOf(field(page, 'When'))).toMatch(/expected five fields/);
  await field(page, 'When').fill('0 5 29 2 *');
  await button(page, 'Save').click();
  const outcomes = async () =>
    (await cellsOf(page, 'Firings')).map(([fired]) => /[a-z]+$/.exec(fired)[0]);
  await button(page, 'Run now').click();
  await expect.poll(outcomes).toEqual(['succeeded']);
  await team.upload('name=paris', csvLog(900, 2));
  await button(page, 'Run now').click();
  await expect.poll(outcomes).toEqual(['succeeded', 'succeeded']);

  const { items } = await team.read('/v1/experiments?descending=false');
  const points = await Promise.all(items.map(({ id }) => team.points(id)));
  const ratios = points.map(([{ metrics }]) => `Hit ratio: ${percent(metrics.hitRatio.mean)}`);
  await expect
    .poll(async () => (await tipsOf(page)).map((tip) => tip.split('\n')[0]))
    .toEqual(ratios);
  await button(page, 'Pause').click();
  await button(page, 'Resume').waitFor();
  expect((await team.read(`/v1/schedules/${idOf(page)}`)).paused).toBe(true);
  await button(page, 'Delete').click();
  await page.getByText('No schedules yet.').waitFor();
});

it('makes a key that works until it is revoked', async () => {
  const { page, team } = await signIn();
  await link(page, 'Settings').click();
  await field(page, 'Name').fill('grafana');
  await field(page, 'Read-only').check();
  await button(page, 'Create a key').click();
  const reader = new Api(team.url, await field(page, 'The new key').innerText());
  await reader.get('/v1/traces').expect(200);
  await reader.post('/v1/keys', {}).expect(403);
  await button(page, 'Revoke grafana').click();
  await page.getByText('revoked').waitFor();
  await reader.get('/v1/traces').expect(401);
});

it('adds a webhook, and shows what was sent to it', async () => {
  const { page, team, visit } = await signIn({ refusals: [400] });
  const receiver = await startReceiver();
  await visit('webhooks');
  await field(page, 'Address').fill('not an address');
  await button(page, 'Add a webhook').click();
  await expect.poll(() => field(page, 'Address').getAttribute('aria-invalid')).toBe('true');
  await field(page, 'Address').fill(receiver.url);
  await button(page, 'Add a webhook').click();
  expect(await field(page, 'The signing secret').innerText()).toMatch(/^whsec_/);
  await team.run(sweepOf(1));
  await link(page, receiver.url).click();
  await expect
    .poll(async () => (await cellsOf(page, 'Deliveries')).join())
    .toMatch(/delivered,.*answered 200/);
  expect(await flawsOf(page)).toEqual([]);
  await page.goBack();
  await button(page, `Delete ${receiver.url}`).click();
  await page.getByText('No webhooks yet.').waitFor();
});
