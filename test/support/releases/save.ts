// Saves this version for test/releases.test.ts to hold later ones to: npm run save-release [FOLDER]
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { startEmbeddedPostgres } from '../../../src/platform/database/embedded-postgres.js';
import { PACKAGE_VERSION } from '../../../src/platform/package-info.js';
import { ADMIN_KEY, Api } from '../api.js';
import { Reelsim, ROOT, scratchFolder } from '../reelsim.js';
import { query } from '../sql.js';
import { commandLine, commandOutputs } from './commands.js';
import { contractOf } from './contract.js';
import { dump } from './dump.js';
import { fill, runStoredScenarios } from './fill.js';
import { probesOf } from './probes.js';

/** Makes workers take these runs one at a time, so that there is time to stop them half way. */
const ONE_RUN_A_BATCH = `
  CREATE FUNCTION slow() RETURNS trigger AS $$ BEGIN NEW."taskSeconds" = 1; RETURN NEW; END $$ LANGUAGE plpgsql;
  CREATE TRIGGER slow BEFORE UPDATE ON "Experiment"
  FOR EACH ROW WHEN (NEW.name IN ('cancelled', 'half done')) EXECUTE FUNCTION slow()`;

const folder = join(ROOT, 'test', 'fixtures', 'releases', process.argv[2] ?? PACKAGE_VERSION);
if (existsSync(folder)) throw new Error(`${folder} exists, and a saved release is never replaced`);

const scratch = scratchFolder();
const postgres = await startEmbeddedPostgres(scratch);
const env = { DATABASE_URL: postgres.url, REELSIM_ADMIN_KEY: ADMIN_KEY, REELSIM_THREADS: '1' };
const processes: Reelsim[] = [];
const start = (...args: string[]) => processes[processes.push(new Reelsim(args, env)) - 1];
try {
  const admin = new Api(await start('serve', '--no-worker').url());
  await query(postgres.url, ONE_RUN_A_BATCH);
  const saved = await fill(admin, start('worker'));
  const database = await dump(postgres.url);

  start('worker');
  const team = new Api(admin.url, saved.key);
  const results = await runStoredScenarios(team, saved.answers['/v1/scenarios'].items);
  const { graphql, openapi, models } = await contractOf(team);
  const documents = {
    'answers.json': saved,
    'results.json': results,
    'probes.json': probesOf(models),
    'commands.json': { usage: await commandLine(), outputs: await commandOutputs() },
    'openapi.json': openapi,
    'models.json': models,
  };
  mkdirSync(folder);
  const write = (name, text) => writeFileSync(join(folder, `${name}.gz`), gzipSync(text));
  for (const [name, document] of Object.entries(documents)) write(name, JSON.stringify(document));
  write('database.sql', database);
  write('schema.graphql', graphql);
} finally {
  await Promise.all(processes.map((started) => started.stop()));
  await postgres.stop();
  rmSync(scratch, { recursive: true });
}
