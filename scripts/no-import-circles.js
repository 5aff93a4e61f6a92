// An ESLint rule. Those of the import plugins pass over `import type`, which tangles files just as much.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

const RELATIVE_IMPORT = /^(?:import|(?:import|export)\s[^;]*?\sfrom) '(\.[^']*)';/gm;

function sourceOf(importer, path) {
  const file = resolve(dirname(importer), path).replace(/\.js$/, '.ts');
  return existsSync(file) ? file : `${file}x`;
}

/** By file. An editor keeps this module loaded, so what it has read goes stale after a while. */
let known = new Map();
let readAt = 0;

function importsOf(file) {
  if (!known.has(file)) {
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    known.set(
      file,
      [...text.matchAll(RELATIVE_IMPORT)].map(([, path]) => sourceOf(file, path)),
    );
  }
  return known.get(file);
}

/** The files through which `from` imports `target`, if it does. */
function wayBack(from, target, visited) {
  if (from === target) return [target];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const next of importsOf(from)) {
    const way = wayBack(next, target, visited);
    if (way) return [from, ...way];
  }
  return undefined;
}

export const noImportCircles = {
  meta: { type: 'problem', messages: { circle: 'Imports go in a circle: {{way}}.' } },
  create(context) {
    if (Date.now() - readAt > 5000) [known, readAt] = [new Map(), Date.now()];
    const visited = new Set();
    const check = ({ source }) => {
      if (!source?.value.startsWith('.')) return;
      const { filename } = context;
      const way = wayBack(sourceOf(filename, source.value), filename, visited);
      if (!way) return;
      const names = way.map((file) => relative(dirname(filename), file));
      context.report({ node: source, messageId: 'circle', data: { way: names.join(' → ') } });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
