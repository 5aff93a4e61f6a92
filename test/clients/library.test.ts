import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../support/reelsim.js';
import { csvLog, withFiles } from '../support/samples.js';
import { node, tool, typeErrors } from '../support/tools.js';

const MAIN = join(ROOT, 'dist', 'cli', 'main.js');

/** Gives `use` a user's project that has Reelsim installed. */
function inProject<T>(files: Record<string, string | Buffer>, use: (folder: string) => Promise<T>) {
  const project = { 'package.json': '{"type": "module"}', 'log.csv': csvLog(), ...files };
  return withFiles(project, (folder) => {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules', 'reelsim'));
    return use(folder);
  });
}

const program = { 'program.ts': readFileSync(join(import.meta.dirname, 'library-user.ts')) };

describe('the library', { timeout: 600_000 }, () => {
  it('has declarations in which mistakes do not compile', () =>
    inProject(program, async (folder) => expect(await typeErrors('program.ts', folder)).toBe('')));

  it('gives what the commands print', () =>
    inProject(program, async (folder) => {
      const { stdout, output, failed } = await tool('tsx', ['program.ts'], folder);
      expect(failed, output).toBe(false);
      const given = JSON.parse(stdout);
      const printed = async (...args: string[]) =>
        JSON.parse((await node([MAIN, ...args, '--json'], folder)).stdout);
      const scenario = {
        model: 'replay',
        params: { workload: { trace: { file: 'log.csv' } } },
        sweep: { policy: ['lru', 'sieve'], cacheSize: ['20kB', '100kB'] },
      };
      writeFileSync(join(folder, 'scenario.json'), JSON.stringify(scenario));

      expect(given.result).toEqual(await printed('run', 'scenario.json'));
      expect(given.onTrace).toEqual(given.result);
      expect(given.trace).toEqual(await printed('inspect', 'log.csv', '--drop-query'));
      expect(given.advice).toEqual(await printed('advise', 'log.csv', '--goal=hitRatio>=50%'));
      expect(given.answer).toBe(given.advice.answer);
      expect(given.searched.best).toMatchObject({ met: true, params: { cacheSize: 100_000 } });
      expect(given.refusal).toMatchObject({
        name: 'InputError',
        issues: [{ path: 'params.cacheSize' }],
      });
    }));

  it('exports three functions, and loads nothing of the service', () => {
    const hooks = `export function load(url, context, next) {
      if (/nestjs|prisma|bullmq|\\/pg\\/|\\/platform\\/database/.test(url)) throw new Error(url);
      return next(url, context);
    }`;
    const script = `
      (await import('node:module')).register('./hooks.js', import.meta.url);
      const library = await import('reelsim');
      const trace = await library.readTrace(Buffer.from('time,url,bytes\\n1,a,5\\n2,a,5\\n'));
      const scenario = { model: 'replay', params: { workload: { trace } }, sweep: { cacheSize: [1, 5] } };
      const { points } = await library.run(scenario, { threads: 2 });
      console.log(Object.keys(library).join(), points.map(({ metrics }) => metrics.hits.mean).join());`;
    return inProject({ 'hooks.js': hooks, 'script.js': script }, async (folder) => {
      const { output } = await node(['script.js'], folder);
      expect(output).toBe('advise,readTrace,run 0,1\n');
    });
  });
});
