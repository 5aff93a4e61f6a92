// Installs and builds whatever is missing or out of date. It needs nothing but Node.
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { detachClone, restoreDependencies } from './global-git-install.js';
import { npm, run } from './run.js';

const CLIENT = 'src/platform/database/generated/client.ts';
const BUILT = 'dist/.built';

process.chdir(join(import.meta.dirname, '..'));

/** When a file, or anything in a folder, last changed; 0 if it is missing. */
function changedAt(path) {
  if (!existsSync(path)) return 0;
  const stat = statSync(path);
  const entries = stat.isDirectory() ? readdirSync(path) : [];
  return Math.max(stat.mtimeMs, ...entries.map((entry) => changedAt(join(path, entry))));
}

function install() {
  console.error('Installing packages…');
  npm(['install', '--include=dev', '--no-save']);
}

function generateClient() {
  // Generating needs no schema engine, and naming one here spares its download.
  run(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--no-hints'], {
    env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  });
}

function compile() {
  console.error('Building…');
  run(process.execPath, ['node_modules/typescript/bin/tsc']);
  run(process.execPath, ['scripts/bundle-cli.js']);
  run(process.execPath, ['scripts/bundle-pages.js']);
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(BUILT, '');
}

function lacksPackages() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  return Object.entries({ ...dependencies, ...devDependencies }).some(([name, version]) => {
    const manifest = `node_modules/${name}/package.json`;
    return !existsSync(manifest) || JSON.parse(readFileSync(manifest, 'utf8')).version !== version;
  });
}

if (!process.env.REELSIM_INSTALLING) {
  const globalFolder = detachClone();
  if (lacksPackages()) install();
  if (changedAt('prisma/schema.prisma') > changedAt(CLIENT)) generateClient();
  const sources = ['src', 'scripts', 'tsconfig.json', 'package-lock.json'];
  if (Math.max(...sources.map(changedAt)) > changedAt(BUILT)) compile();
  // A start does without the library's declarations, which take some seconds.
  if (process.argv.includes('--types') && changedAt(BUILT) > changedAt('dist/types')) {
    run(process.execPath, ['scripts/declarations.js']);
  }
  if (globalFolder) restoreDependencies(globalFolder);
}
