import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import axe from 'axe-core';
import { chromium, type Browser, type Locator, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import type { Api } from '../support/api.js';
import { useService } from '../support/stack.js';

export const HOSTILE = '<img src=x onerror=alert(1)>"</title><script>alert(2)</script>';

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

function chromiumPath() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path =
    process.env.CHROMIUM_PATH ||
    folders.flatMap((at) => [join(at, 'chromium'), join(at, 'chromium-browser')]).find(existsSync);
  if (path) return path;
  throw new Error('These tests need Chromium: put it on PATH, or set CHROMIUM_PATH.');
}

/**
 * A server and a browser for the tests of a file. A test fails if one of its pages logs an error,
 * opens a dialog that it did not expect, or turns to another origin.
 */
export function useBrowser(env = {}) {
  let browser: Browser;
  let faults: string[] = [];
  beforeAll(async () => {
    const args = [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--no-first-run',
    ];
    browser = await chromium.launch({ executablePath: chromiumPath(), args });
  });
  const service = useService([], env);
  afterAll(() => browser?.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    const found = faults;
    faults = [];
    expect(found).toEqual([]);
  });

  /** `refusals` are the statuses that the test provokes, which Chromium logs as errors. */
  async function open(path: string, { refusals = [] as number[], ...options } = {}) {
    const { url } = service.api;
    const page = await browser.newPage(options);
    page.setDefaultTimeout(45_000);
    const isForeign = (address: URL) => address.host !== '' && address.host !== new URL(url).host;
    await page.route(isForeign, (route) => {
      faults.push(`a request to ${route.request().url()}`);
      return route.abort();
    });
    page.on('websocket', (socket) => isForeign(new URL(socket.url())) && faults.push(socket.url()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      const expected = refusals.some((status) => message.text().includes(`status of ${status}`));
      if (message.type() === 'error' && !expected) faults.push(message.text());
    });
    page.on('dialog', (dialog) => {
      if (dialog.type() !== 'confirm') faults.push(`a dialog: ${dialog.message()}`);
      return dialog.accept();
    });
    await page.goto(url + path);
    return page;
  }

  /** Opens the dashboard for a new team, so that no test sees what another made. */
  async function signIn({ as = undefined as Api | undefined, ...options } = {}) {
    const team = as ?? (await service.api.newTeam());
    const page = await open('/', options);
    await page.getByLabel('API key').fill(team.key);
    await button(page, 'Sign in').click();
    await heading(page, 'Earlier advice').waitFor();
    const visit = (route: string) => page.goto(`${team.url}/#/${route}`);
    return { page, team, visit };
  }

  return { service, open, signIn };
}

export const button = (scope: Page | Locator, name: string) =>
  scope.getByRole('button', { name, exact: true });
export const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true });
export const heading = (page: Page, name: string) =>
  page.getByRole('heading', { name, exact: true });
export const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });

/** What a screen reader reads out for a field after its label: its errors and its hint. */
export const notesOf = (control: Locator) =>
  control.evaluate((at) => document.getElementById(at.getAttribute('aria-describedby')).innerText);

/** The text of each cell of a table's body. */
export const cellsOf = (page: Page, name: string) =>
  page
    .getByRole('region', { name, exact: true })
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));

export const status = (page: Page, text: string) =>
  page.getByRole('status').getByText(text).first().waitFor();

export const idOf = (page: Page) => /\/([\da-f-]{36})/.exec(page.url())?.[1];

export const percent = (ratio: number) => `${(100 * ratio).toFixed(2)}%`;

/** The value on a card of figures. */
export const figure = (page: Page, name: string) =>
  page.locator(`.figures dt:text-is("${name}") + dd`).innerText();

/** Drops files on the page, as from a file manager. */
export async function drop(page: Page, files: Record<string, string>) {
  await page.getByText('Choose files').waitFor();
  const dataTransfer = await page.evaluateHandle((contents) => {
    const data = new DataTransfer();
    for (const name in contents) data.items.add(new File([contents[name]], name));
    return data;
  }, files);
  await expect
    .poll(async () => {
      await page.dispatchEvent('main', 'drop', { dataTransfer });
      return page.locator('.drop-zone.filled').count();
    })
    .toBe(1);
}

export async function download(page: Page, label: string) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    button(page, `Download ${label}`).click(),
  ]);
  return { name: file.suggestedFilename(), content: await text(await file.createReadStream()) };
}

export const chart = (page: Page, name = '') =>
  page.getByRole('img', { name: `Chart of ${name}` }).first();

/** What a chart tells of each of its marks, from left to right, read with the arrow keys. */
export async function tipsOf(page: Page, name = '') {
  return chart(page, name).evaluate(async (image) => {
    const tips: string[] = [];
    for (let key = 'Escape'; ; key = 'ArrowRight') {
      image.dispatchEvent(new KeyboardEvent('keydown', { key }));
      await new Promise((resolve) => setTimeout(resolve));
      const tip = image.parentElement.querySelector('[role=tooltip]')?.textContent;
      if (key === 'Escape') continue;
      if (!tip || tips.includes(tip)) return tips;
      tips.push(tip);
    }
  });
}

/** What axe finds wrong with the page as it stands, and whether it is wider than the screen. */
export async function flawsOf(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    (window as never as { axe: typeof axe }).axe.run(),
  );
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  return [
    ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
    ...(width > page.viewportSize().width ? [`it is ${width} px wide`] : []),
  ];
}
