// Bundles the development packages that dist/ imports into dist/packages, and points the imports
// there. Installed whole, they are mostly what Reelsim never runs: Prisma's other databases, Nest's
// compiler plugins, packages that ask for a newer Node, and one whose install script is telemetry.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { build } from 'esbuild';

const TARGET = join('dist', 'packages');
const STAMP = join('dist', '.packages');
const IMPORT = /(\bfrom\s*|\bimport\s*\(?\s*)(['"])([@\w][\w@/.-]*)\2/g;

/** The few files that are used of two large packages, under their folders in dist/. */
const ASSETS = {
  fonts: ['LICENSE', 'ttf/DejaVuSans.ttf', 'ttf/DejaVuSans-Bold.ttf'].map(
    (file) => `dejavu-fonts-ttf/${file}`,
  ),
  'swagger-ui': [
    ...['LICENSE', 'NOTICE', 'favicon-16x16.png', 'favicon-32x32.png', 'swagger-ui.css'],
    ...['bundle', 'standalone-preset'].flatMap((name) => [
      `swagger-ui-${name}.js`,
      `swagger-ui-${name}.js.LICENSE.txt`,
    ]),
  ].map((file) => `swagger-ui-dist/${file}`),
};

/** Node is given its CommonJS build, whose named exports a bundle would lose. */
const ES_BUILDS = {
  '@prisma/client/runtime/client': './node_modules/@prisma/client/runtime/client.mjs',
};

const read = (path) => readFileSync(path, 'utf8');
const manifestOf = (folder) => JSON.parse(read(join(folder, 'package.json')));
const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
const folderOf = (file) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];
const outputOf = (specifier) => specifier.replaceAll('/', '+');

const { dependencies, devDependencies } = manifestOf('.');

/** Points a file's imports of development packages at their bundles, and gives those imports. */
function redirect(file) {
  const specifiers = [];
  const text = read(file).replace(IMPORT, (whole, keyword, quote, specifier) => {
    if (!(packageOf(specifier) in devDependencies)) return whole;
    specifiers.push(specifier);
    const path = relative(dirname(file), join(TARGET, outputOf(specifier)));
    return `${keyword}'${path.replaceAll(sep, '/')}.js'`;
  });
  if (specifiers.length > 0) writeFileSync(file, text);
  const earlier = [...text.matchAll(/\.\.\/packages\/([^']+)\.js'/g)];
  return earlier.map(([, output]) => output.replaceAll('+', '/'));
}

/** What is installed with Reelsim stays outside, and so do the optional peers that it never uses. */
const leaveOut = {
  name: 'leave-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, ({ path, importer }) => {
      const name = packageOf(path);
      const folder = folderOf(importer);
      const isOptional = folder && manifestOf(folder).peerDependenciesMeta?.[name]?.optional;
      const isUsed = name !== 'typescript' && name in devDependencies;
      return name in dependencies || (isOptional && !isUsed) ? { external: true } : undefined;
    });
  },
};

async function bundle(specifiers) {
  rmSync(TARGET, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: Object.fromEntries(
      specifiers.map((specifier) => [outputOf(specifier), ES_BUILDS[specifier] ?? specifier]),
    ),
    outdir: TARGET,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // Nest tells classes by their names.
    keepNames: true,
    banner: {
      js: `const require = process.getBuiltinModule('module').createRequire(import.meta.url);`,
    },
    metafile: true,
    plugins: [leaveOut],
    logLevel: 'warning',
  });
  const folders = new Set(Object.keys(metafile.inputs).flatMap((file) => folderOf(file) ?? []));
  writeFileSync(join(TARGET, 'licences.txt'), [...folders].map(licenceOf).sort().join('\n\n'));
}

function licenceOf(folder) {
  const { name, version, license } = manifestOf(folder);
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => read(join(folder, file)));
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

const files = readdirSync('dist', { recursive: true }).filter(
  (file) => file.endsWith('.js') && !/^(packages|dashboard|swagger-ui)\b/.test(file),
);
const specifiers = [...new Set(files.flatMap((file) => redirect(join('dist', file))))].sort();
const stamp = createHash('sha256')
  .update([specifiers, read('package-lock.json'), read(import.meta.filename)].join())
  .digest('hex');
if (!existsSync(TARGET) || !existsSync(STAMP) || read(STAMP) !== stamp) {
  await bundle(specifiers);
  for (const [folder, assets] of Object.entries(ASSETS)) {
    for (const file of assets)
      cpSync(join('node_modules', file), join('dist', folder, basename(file)));
  }
  writeFileSync(STAMP, stamp);
}
