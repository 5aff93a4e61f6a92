import { expect, it } from 'vitest';
import { csvLog } from '../support/samples.js';
import {
  button,
  field,
  flawsOf,
  heading,
  idOf,
  link,
  notesOf,
  percent,
  status,
  useBrowser,
} from './browser.js';

const { signIn } = useBrowser();

it('opens the example of every model as a valid scenario', async () => {
  const { page, team, visit } = await signIn();
  await visit('new');
  for (const { name, example } of (await team.read('/v1/models')).items) {
    await field(page, 'Model').selectOption(name);
    const { runs } = await team.create('/v1/scenarios/check', example);
    await status(page, `, ${runs} run`);
    expect(await field(page, 'Name').inputValue()).toBe(example.name);
  }
});

it('offers a valid first scenario for frames and for bandwidth', async () => {
  const { page, team, visit } = await signIn();
  const frames = await team.upload(
    'name=f&kind=frames&fps=25&unit=bytes',
    '9000\n2000\n1000\n'.repeat(99),
  );
  const rates = await team.upload('name=b&kind=bandwidth', 'time,mbps\n0,2\n1,4\n2,3\n');
  for (const { body } of [frames, rates]) {
    await visit(`traces/${body.id}`);
    await page.getByText('Mean rate').waitFor();
    await link(page, 'Use in an experiment').click();
    await status(page, ' runs');
  }
});

it('shows each error beside its field, in the form and in YAML', async () => {
  const { page, visit } = await signIn();
  await visit('new');
  const size = field(page, 'cacheSize');
  await size.fill('1GB, 5ms');
  await expect.poll(() => notesOf(size)).toMatch(/"5ms" is a time/);
  await button(page, 'Submit').click();
  expect(await size.evaluate((at) => at === document.activeElement)).toBe(true);
  await size.fill('1GB');

  await field(page, 'Add a parameter').selectOption('objectSize.spread');
  await button(page, 'Add').first().click();
  await field(page, 'objectSize.spread').fill('99');
  await expect.poll(() => notesOf(field(page, 'objectSize.spread'))).toMatch(/must be at most 3/);
  expect(await size.getAttribute('aria-invalid')).toBe('false');

  await button(page, 'Edit as YAML').click();
  const yaml = field(page, 'Scenario');
  const written = await yaml.inputValue();
  await expect.poll(() => notesOf(yaml)).toMatch(/params.objectSize.spread: /);
  await yaml.fill(`seed: 1\nseed: 2\n${written}`);
  await expect.poll(() => notesOf(yaml)).toMatch(/line 2: /);
  await yaml.fill(written.replace('spread: 99', 'spread: 2'));
  await button(page, 'Edit as a form').click();
  expect(await field(page, 'objectSize.spread').inputValue()).toBe('2');
  await status(page, '4 points, 4 runs');
});

it('plays the whole of a log that is added to an example, and keeps it for another model', async () => {
  const { page, team, visit } = await signIn();
  await team.upload('name=paris', csvLog());
  await visit('new');
  await field(page, 'Trace').selectOption('paris');
  await status(page, 'workload.requests, warmup');
  for (const model of ['disk-placement', 'cdn', 'replay'])
    await field(page, 'Model').selectOption(model);
  expect(await field(page, 'Trace').inputValue()).toBe('paris');
  await button(page, 'Submit').click();
  await status(page, 'succeeded');
  const [{ metrics }] = await team.points(idOf(page));
  expect(metrics.requests.mean).toBe(2000);
});

it('keeps a draft until it is submitted or given up', async () => {
  const { page, visit } = await signIn();
  await visit('new');
  const example = await field(page, 'Name').inputValue();
  await field(page, 'Name').fill('half done');
  await link(page, 'Traces').click();
  await page.reload();
  await visit('new');
  expect(await field(page, 'Name').inputValue()).toBe('half done');
  await button(page, 'Start over').click();
  await expect.poll(() => field(page, 'Name').inputValue()).toBe(example);

  await field(page, 'Name').fill('done');
  await button(page, 'Save as a scenario').click();
  await heading(page, 'done').waitFor();
  await visit('new');
  expect(await field(page, 'Name').inputValue()).toBe(example);
});

it.each(['solve', 'optimize'])('asks for a goal with %s, and shows the answer', async (kind) => {
  const { page, team, visit } = await signIn();
  const { body: trace } = await team.upload('name=paris', csvLog());
  await visit(`new?trace=${trace.id}`);
  await field(page, 'cacheSize').fill('10kB, 100kB, 300kB, 600kB, 2MB');
  await button(page, 'Remove policy').click();
  await field(page, 'Look for').selectOption(kind);
  await expect.poll(() => notesOf(field(page, 'Target'))).toMatch(/needs a value/);
  await field(page, 'Target').fill('60%');
  expect(await flawsOf(page)).toEqual([]);
  await button(page, 'Submit').click();
  await status(page, 'succeeded');

  const { best, points } = await team.read(`/v1/experiments/${idOf(page)}/results`);
  const { metrics, params, solution } = best ?? points[0];
  const answer = page.getByRole('status').filter({ hasText: 'byte hit ratio at least 60%' });
  const kB = Number(((solution?.value ?? params.cacheSize) / 1000).toPrecision(4));
  expect(metrics.byteHitRatio.mean).toBeGreaterThanOrEqual(0.6);
  await expect
    .poll(() => answer.innerText())
    .toContain(`${kB} kB. It gives byte hit ratio ${percent(metrics.byteHitRatio.mean)}`);
});
