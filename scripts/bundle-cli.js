// Replaces dist/cli/main.js with a bundle. Loading the engine and zod as hundreds of files would
// take most of the time of a small `reelsim run`.
import { readdirSync, rmSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';

const TARGET = 'dist/cli';
const BUNDLED_PACKAGES = /^(zod|commander|yaml)($|\/)/;

/** The service stays as tsc wrote it, and both must throw and catch the same InputError. */
const SHARED_SOURCES = /(^|\/)(service\/[\w-]+|input-error)\.js$/;

const leaveOut = {
  name: 'leave-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === 'entry-point' || isAbsolute(path) || BUNDLED_PACKAGES.test(path)
        ? undefined
        : { external: true },
    );
    // A third of zod is translations. It imports English by its own path.
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: 'export {};' }));
    bundler.onResolve({ filter: SHARED_SOURCES }, ({ path, resolveDir }) => {
      const fromTarget = relative('src/cli', resolve(resolveDir, path));
      return { path: `./${fromTarget.replaceAll(sep, '/')}`, external: true };
    });
  },
};

for (const file of readdirSync(TARGET).filter((name) => name.startsWith('chunk-'))) {
  rmSync(join(TARGET, file));
}
await build({
  // The code finds its threads and package.json from its own place, so all goes in this one folder.
  entryPoints: [
    'src/cli/main.ts',
    'src/cli/local/run.thread.ts',
    'src/formats/threads/share.thread.ts',
  ],
  outdir: TARGET,
  entryNames: '[name]',
  chunkNames: 'chunk-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  // Writes constants into the hot loops that use them, which would otherwise load them each time.
  minifySyntax: true,
  // Its build for Node is CommonJS, whose named exports a dynamic import of a chunk would lose.
  alias: { yaml: resolve('node_modules/yaml/browser/index.js') },
  // commander is CommonJS too, and requires Node's own modules.
  banner: {
    js: `const require = process.getBuiltinModule('module').createRequire(import.meta.url);`,
  },
  plugins: [leaveOut],
  logLevel: 'warning',
});

// The bundle imports packages too, so this comes after it.
await import('./bundle-packages.js');
