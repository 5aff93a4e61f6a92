import type { Locator } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { button, cellsOf, field, link, notesOf, status, useBrowser } from './browser.js';

const { service, open, signIn } = useBrowser();

describe('signing in', () => {
  it('refuses a wrong key beside the field, and forgets a right one on signing out', async () => {
    const page = await open('/', { refusals: [401] });
    await field(page, 'API key').fill('wrong');
    await button(page, 'Sign in').click();
    await expect.poll(() => notesOf(field(page, 'API key'))).toMatch(/unknown or revoked/);

    await field(page, 'API key').fill(service.api.key);
    await field(page, 'Remember it on this device').check();
    await button(page, 'Sign in').click();
    await page.getByText('Team default').waitFor();
    await page.reload();
    await button(page, 'Sign out').click();
    await field(page, 'API key').waitFor();
    expect(await page.evaluate(() => localStorage.length + sessionStorage.length)).toBe(0);
  });

  it('asks again once the key stops working', async () => {
    const { page, team, visit } = await signIn({ refusals: [401] });
    await service.api.delete(`/v1/teams/${team.teamId}`);
    // The first page may still be loading, and then be refused before any link can be clicked.
    await visit('traces');
    await expect.poll(() => notesOf(field(page, 'API key'))).toMatch(/unknown or revoked/);
  });
});

it('works by keyboard alone, with the focus in sight', async () => {
  const page = await open('/');
  const tabTo = async (target: Locator) => {
    await target.waitFor();
    const hasFocus = () => target.evaluate((at) => at.matches(':focus-visible'));
    for (let presses = 0; presses < 60 && !(await hasFocus()); presses++) {
      await page.keyboard.press('Tab');
    }
    expect(await target.evaluate((at) => getComputedStyle(at).outlineStyle)).toBe('solid');
  };
  await tabTo(field(page, 'API key'));
  await page.keyboard.type(`${(await service.api.newTeam()).key}\n`);
  await tabTo(link(page, 'start from an example'));
  await page.keyboard.press('Enter');
  await tabTo(field(page, 'workload.requests'));
  await page.keyboard.type('2000');
  await tabTo(button(page, 'Remove warmup'));
  await page.keyboard.press('Space');
  await tabTo(button(page, 'Submit'));
  await page.keyboard.press('Enter');
  await status(page, 'succeeded');
  await tabTo(button(page, 'Policy'));
  await page.keyboard.press('Enter');
  await expect.poll(async () => (await cellsOf(page, 'Points'))[0][0]).toBe('gdsf');
  expect(await page.locator('[aria-sort=ascending]').innerText()).toBe('Policy');
});
