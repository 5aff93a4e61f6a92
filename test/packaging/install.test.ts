import { execFile } from 'node:child_process';
import { chmodSync, chownSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Api } from '../support/api.js';
import { cleanEnv, Reelsim, reelsim, ROOT, scratchFolder } from '../support/reelsim.js';
import { csvLog } from '../support/samples.js';
import { node, typeErrors } from '../support/tools.js';

const INSTALL_TIMEOUT_MS = 900_000;
/** `nobody`, since Postgres wants a user that the system knows. */
const ORDINARY_USER = 65_534;

// Only root can try both. The ordinary user goes first, before root has written to the package.
const users =
  process.getuid?.() === 0
    ? [{ who: 'an ordinary user', uid: ORDINARY_USER }, { who: 'root' }]
    : [{ who: 'this user' }];

const env = Object.fromEntries(
  Object.entries(cleanEnv).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);
const npm = async (cwd: string, ...args: string[]) =>
  (await promisify(execFile)('npm', args, { cwd, env })).stdout;

const sources = {
  'a tarball': async (folder: string) => {
    const [{ filename }] = JSON.parse(
      await npm(ROOT, 'pack', '--json', `--pack-destination=${folder}`),
    );
    // Without its install script, the Postgres package lacks links that the first start must make.
    return [join(folder, filename), '--ignore-scripts', '--engine-strict'];
  },
  // This installs the last commit, not the files as they are.
  'a git URL': async () => [`git+${pathToFileURL(ROOT)}`],
};

describe.each(Object.keys(sources))(
  'installed from %s',
  { timeout: INSTALL_TIMEOUT_MS },
  (source) => {
    const prefix = scratchFolder();
    const main = join(prefix, 'bin', 'reelsim');
    const file = join(prefix, 'scenario.json');

    beforeAll(async () => {
      chmodSync(prefix, 0o755);
      await npm(
        prefix,
        'install',
        '--global',
        `--prefix=${prefix}`,
        '--prefer-offline',
        '--loglevel=error',
        ...(await sources[source](prefix)),
      );
      const params = { workload: { trace: { file: 'log.csv' } } };
      const sweep = { policy: ['lru', 'sieve'], cacheSize: ['20kB', '100kB'] };
      writeFileSync(file, JSON.stringify({ model: 'replay', params, sweep }));
      writeFileSync(join(prefix, 'log.csv'), csvLog());
    }, INSTALL_TIMEOUT_MS);
    afterAll(() => rmSync(prefix, { recursive: true }));

    it('has no package with telemetry, and can be imported with its declarations', async () => {
      const home = join(prefix, 'lib');
      const installed = join(home, 'node_modules', 'reelsim');
      expect(readdirSync(join(installed, 'node_modules'))).not.toContain('@scarf');
      const program = `import { run } from 'reelsim';
      const params = { workload: { objects: 1, requests: 4 }, cacheObjects: 1 };
      console.log(String((await run({ model: 'replay', params })).points[0].metrics.hits.mean));`;
      for (const name of ['program.mjs', 'program.mts']) writeFileSync(join(home, name), program);
      expect((await node(['program.mjs'], home)).output).toBe('3\n');
      expect(await typeErrors('program.mts', home)).toBe('');
    });

    it.each(users)(
      'runs and serves the main job as $who',
      async ({ uid }: { who: string; uid?: number }) => {
        const home = scratchFolder();
        if (uid) chownSync(home, uid, uid);
        const settings = { HOME: home, REELSIM_DATA_DIR: home };
        const server = new Reelsim(['serve'], settings, { main, uid });
        onTestFinished(async () => {
          await server.stop();
          rmSync(home, { recursive: true });
        });

        const local = await reelsim(['run', file, '--json'], settings, { main, uid });
        expect(JSON.parse(local.stdout).points).toHaveLength(4);
        const url = await server.url();
        const submitted = await reelsim(
          ['submit', file, '--json'],
          { ...settings, REELSIM_URL: url },
          { main, uid },
        );
        expect(submitted).toMatchObject({ code: 0, stdout: local.stdout });

        const api = new Api(url, readFileSync(join(home, 'admin-key'), 'utf8').trim());
        const [{ id }] = (await api.read('/v1/experiments')).items;
        await api
          .get(`/v1/experiments/${id}/chart?format=png`)
          .expect(200)
          .expect('Content-Type', 'image/png');
        await api.get('/').expect(200).expect('Content-Type', /html/);
        await api.get('/docs/swagger-ui-bundle.js').expect(200);
        expect((await api.read('/docs-json')).paths).toHaveProperty(['/v1/experiments']);
        expect((await api.data('{ experiments { nodes { id } } }')).experiments.nodes).toEqual([
          { id },
        ]);
      },
    );
  },
);
