import { execFile } from 'node:child_process';
import { chmodSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { cleanEnv, ROOT } from '../support/reelsim.js';
import { withFiles } from '../support/samples.js';
import { useService } from '../support/stack.js';
import { filesIn, missingLines, read, stepsOf } from './page.js';

const service = useService();

/** A guide is followed whole. Of other pages, only the commands whose output they print are run. */
const GUIDES = ['docs/sizing-guide.md'];

const LAUNCHER = `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, 'dist/cli/main.js')}" "$@"\n`;

const pages = ['README.md', ...filesIn('docs', '.md')]
  .map((page) => {
    const isRun = (step) => 'file' in step || step.printed || GUIDES.includes(page);
    return { page, steps: stepsOf(read(page)).filter(isRun) };
  })
  .filter(({ steps }) => steps.some((step) => 'command' in step));

it('finds the commands of the pages', () => {
  const names = pages.map(({ page }) => page);
  expect(names).toEqual(expect.arrayContaining([...GUIDES, 'docs/models/replay.md']));
});

it('notices a printed line that is wrong, or out of order', () => {
  expect(missingLines('a  1\n… 3%\nb 2\nd 5', 'a 1\nb 2\nc 3%\nd 4')).toEqual(['b 2', 'd 5']);
});

it.each(pages)('$page prints what its commands do', { timeout: 1_800_000 }, ({ steps }) =>
  withFiles({ 'bin/reelsim': LAUNCHER }, async (cwd) => {
    chmodSync(join(cwd, 'bin/reelsim'), 0o755);
    symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'));
    const env = {
      ...cleanEnv,
      PATH: join(cwd, 'bin') + delimiter + process.env.PATH,
      REELSIM_URL: service.api.url,
      REELSIM_API_KEY: service.api.key,
    };
    for (const step of steps) {
      if ('file' in step) {
        writeFileSync(join(cwd, step.file), step.text);
        continue;
      }
      const script = ['-euo', 'pipefail', '-c', step.command];
      const { stdout } = await promisify(execFile)('bash', script, {
        cwd,
        env,
        maxBuffer: 2 ** 28,
      });
      expect
        .soft(missingLines(step.printed ?? '', stdout), `${step.command}\n${stdout}`)
        .toEqual([]);
    }
  }),
);
