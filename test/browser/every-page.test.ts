import type { Page } from 'playwright-core';
import { beforeAll, expect, it } from 'vitest';
import { Api } from '../support/api.js';
import { flawsOf, HOSTILE, PHONE, useBrowser } from './browser.js';

const { service, signIn } = useBrowser();

const NAME = HOSTILE + 'x'.repeat(100);
let team: Api;
/** Each page that shows the name, and how many charts it has. */
let routes: Record<string, number>;

beforeAll(async () => {
  team = await service.api.newTeam();
  const row = (_, at: number) => `${at}\t${HOSTILE}${at % 7}\t10\t${at < 7 ? 'MISS' : 'HIT'}\n`;
  const log = `time\turl\tbytes\tcache_status\n${Array.from({ length: 200 }, row).join('')}`;
  const { body: trace } = await team.upload(`name=${encodeURIComponent(NAME)}`, log);
  const scenario = {
    name: NAME,
    description: NAME,
    model: 'cdn',
    sweep: { 'workload.trace': [NAME], 'edge.cacheSize': [1, 500] },
    replications: 2,
  };
  const [a, b] = [await team.run(scenario), await team.run({ ...scenario, seed: 2 })];
  const { id: scenarioId } = await team.create('/v1/scenarios', scenario);
  const schedule = await team.create('/v1/schedules', {
    name: NAME,
    scenarioId,
    cron: '0 3 29 2 *',
  });
  await team.finished((await team.create(`/v1/schedules/${schedule.id}/run`)).id);
  await team.create('/v1/keys', { name: NAME });
  const advice = await team.finished((await team.create('/v1/advice', { trace: trace.id })).id);
  routes = {
    advice: 0,
    [`advice/${advice.id}`]: 2,
    experiments: 0,
    [`experiments/${a.id}?where=hitRatio>=0&sort=edge.cacheSize`]: 1,
    [`experiments/${a.id}?point=0`]: 2,
    [`compare?id=${a.id}&id=${b.id}`]: 1,
    traces: 0,
    [`traces/${trace.id}`]: 0,
    [`new?trace=${trace.id}`]: 0,
    scenarios: 0,
    [`scenarios/${scenarioId}`]: 0,
    [`schedules?scenario=${scenarioId}`]: 0,
    [`schedules/${schedule.id}`]: 1,
    keys: 0,
  };
});

async function show(page: Page, route: string) {
  await page.goto(`${team.url}/#/${route}`);
  await page.reload();
  await expect.poll(() => page.locator('main').textContent()).toContain(NAME);
  await expect
    .poll(() => page.locator('.drawing svg').count())
    .toBeGreaterThanOrEqual(routes[route]);
  await expect.poll(() => page.locator('.waiting').count()).toBe(0);
}

it.each([
  ['a dark phone', { ...PHONE, colorScheme: 'dark' }, 'rgb(16, 21, 29)'],
  ['a light desktop', {}, 'rgb(244, 246, 249)'],
])(
  'shows hostile names as text, accessibly and within the screen of %s',
  { timeout: 400_000 },
  async (_, screen, ground) => {
    const { page } = await signIn({ as: team, ...screen });
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(ground);
    for (const route in routes) {
      await show(page, route);
      expect.soft(await page.locator('main :is(script, img[src=x])').count(), route).toBe(0);
      expect
        .soft(await page.locator('[role=alert]:not(:empty)').allInnerTexts(), route)
        .toEqual([]);
      expect.soft(await flawsOf(page), route).toEqual([]);
    }
  },
);

it('offers a read-only key only what it may use', { timeout: 400_000 }, async () => {
  const { apiKey } = await team.create('/v1/keys', { readOnly: true });
  const { page } = await signIn({ as: new Api(team.url, apiKey) });
  const offered = new Set<string>();
  for (const route of Object.keys(routes).filter((route) => !route.startsWith('new'))) {
    await show(page, route);
    const controls = page.locator('main :is(button, .button, a[href^="#/new"]):not(th *, .chip)');
    for (const text of await controls.allInnerTexts()) offered.add(text.replace('⚠ ', ''));
  }
  offered.delete('');
  expect([...offered].sort()).toEqual([
    'Apply',
    'CSV',
    'Close',
    'Compare',
    'Copy',
    'Details',
    'JSON',
    'PNG',
    'Report',
    'SVG',
    'Vega-Lite',
  ]);
});
