// Bundles the dashboard and gathers GraphiQL into dist/dashboard, so no page needs another origin.
import { copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildSync } from 'esbuild';

const SOURCE = 'src/dashboard';
const TARGET = 'dist/dashboard';

const READY_MADE = [
  'graphiql/graphiql.min.css',
  'graphiql/graphiql.min.js',
  'react/umd/react.production.min.js',
  'react-dom/umd/react-dom.production.min.js',
];

/** The packages whose code is served, and whose licences therefore go with it. */
const LICENCES = [
  'graphiql/LICENSE',
  'graphql-ws/LICENSE.md',
  'preact/LICENSE',
  'react/LICENSE',
  'vega/LICENSE',
  'vega-interpreter/LICENSE',
  'vega-lite/LICENSE',
  'yaml/LICENSE',
];

rmSync(TARGET, { recursive: true, force: true });
cpSync(`${SOURCE}/public`, TARGET, { recursive: true });
buildSync({
  entryPoints: [
    { in: `${SOURCE}/main.tsx`, out: 'dashboard' },
    { in: `${SOURCE}/styles/index.css`, out: 'dashboard' },
    { in: `${SOURCE}/explorer.ts`, out: 'explorer' },
  ],
  outdir: TARGET,
  bundle: true,
  // Vega is large, and is fetched only by a page that has a chart.
  splitting: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  logLevel: 'warning',
});
for (const file of READY_MADE) copyFileSync(`node_modules/${file}`, join(TARGET, basename(file)));
const texts = LICENCES.map((file) => `${file}\n\n${readFileSync(`node_modules/${file}`, 'utf8')}`);
writeFileSync(join(TARGET, 'licences.txt'), texts.join('\n\n'));
