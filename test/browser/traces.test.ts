import { join } from 'node:path';
import { expect, it } from 'vitest';
import { csvLog, withFiles } from '../support/samples.js';
import { button, drop, field, figure, flawsOf, heading, notesOf, useBrowser } from './browser.js';

const { signIn } = useBrowser();

it('names what is wrong with a file, and makes one trace of several', async () => {
  const { page, visit } = await signIn({ refusals: [400] });
  await visit('traces');
  await drop(page, { 'empty.csv': 'time,url,bytes\n' });
  await button(page, 'Upload').click();
  await expect.poll(() => notesOf(field(page, 'Choose files'))).toMatch(/has no requests/);

  await drop(page, { 'paris-01.csv': csvLog(), 'paris-02.csv': csvLog(500, 2) });
  await page.getByText('2 files').waitFor();
  await button(page, 'Upload').click();
  await heading(page, 'paris').waitFor();
  expect(await figure(page, 'Requests')).toBe('2,500');
  expect(await figure(page, 'Duration')).toBe('33.32 min');
});

it('takes a folder that is chosen, or dragged from the desktop', async () => {
  const { page, visit } = await signIn();
  const files = { 'night/a.csv': csvLog(100), 'night/late/b.csv': csvLog(50), 'night/.junk': '?' };
  await withFiles(files, async (folder) => {
    const path = join(folder, 'night');
    const session = await page.context().newCDPSession(page);
    const drag = async () => {
      const data = { items: [], files: [path], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
        await session.send('Input.dispatchDragEvent', { type, x: 300, y: 250, data });
      }
    };
    for (const give of [() => field(page, 'Choose a folder').setInputFiles(path), drag]) {
      await visit('traces');
      await page.getByRole('region', { name: 'Traces' }).or(page.getByText('No traces')).waitFor();
      await give();
      await page.getByText('2 files').waitFor();
      await button(page, 'Upload').click();
      await heading(page, 'night').waitFor();
      expect(await figure(page, 'Requests')).toBe('150');
    }
  });
});

it('reads a file again with other options, without asking for it', async () => {
  const { page, visit } = await signIn({ refusals: [400] });
  let row = 0;
  const signed = csvLog().replaceAll(
    '.mp4',
    () => `.mp4?token=${(++row * 2654435761).toString(36)}`,
  );
  await visit('traces');
  await drop(page, { 'signed.csv': signed });
  await button(page, 'Upload').click();
  expect(await figure(page, 'Objects')).toBe('2,000');
  expect(await field(page, 'Warnings').innerText()).toContain('dropParams');

  await button(page, 'Read without its tokens').click();
  expect(await field(page, 'dropParams').inputValue()).toBe('token');
  await field(page, 'sample').fill('lots');
  await button(page, 'Read again').click();
  await expect.poll(() => notesOf(field(page, 'sample'))).toMatch(/^expected a share/);
  expect(await flawsOf(page)).toEqual([]);
  await field(page, 'sample').fill('');
  await button(page, 'Read again').click();
  const videos = new Set(csvLog().match(/\d+\.mp4/g)).size;
  await expect.poll(() => figure(page, 'Objects')).toBe(String(videos));
});
