import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import ts from 'typescript-eslint';
import { noImportCircles } from './scripts/no-import-circles.js';

const NEST_MODULES = [
  'traces',
  'scenarios',
  'experiments',
  'results',
  'advice',
  'schedules',
  'teams',
  'webhooks',
  'api',
];
const IN_AND_OUT = ['formats', 'reports', 'reference'];
const ENTRY_POINTS = ['cli', 'library', 'worker'];
const SERVER_SIDE = ['engine', 'formats', 'reports', 'platform', ...NEST_MODULES, ...ENTRY_POINTS];
const TESTS = ['**/*.test.ts', '**/*.testing.ts', 'test/**'];

/** Forbids the files of `folders` to import from the folders `above` them, or from `packages`. */
function layer(folders, above, packages = []) {
  const upward = {
    regex: `^(\\.\\./)+(${above.join('|')})/`,
    message: 'Imports point one way: see docs/architecture.md.',
  };
  return {
    files: folders.map((folder) => `src/${folder}/**`),
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns: [upward, ...packages] }] },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'src/platform/database/generated']),
  js.configs.recommended,
  ts.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly' } },
  },
  {
    files: ['src/**/*.ts', 'bench/**/*.ts'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**/*.ts', 'src/**/*.tsx'],
    plugins: { local: { rules: { 'no-import-circles': noImportCircles } } },
    rules: { 'local/no-import-circles': 'error' },
  },
  {
    // The engine is synchronous, so the rules that need types have nothing to find there.
    files: ['src/**/*.ts'],
    ignores: ['src/engine/**', ...TESTS],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  layer(
    ['engine'],
    // The engine has an `advice` of its own, which the pattern cannot tell from the module.
    [...IN_AND_OUT, 'platform', 'dashboard', ...NEST_MODULES, ...ENTRY_POINTS].filter(
      (folder) => folder !== 'advice',
    ),
    [{ regex: '^(?!\\.|zod$)', message: 'The engine is pure: it imports only itself and zod.' }],
  ),
  layer(IN_AND_OUT, ['platform', 'dashboard', ...NEST_MODULES, ...ENTRY_POINTS]),
  layer(['platform'], ['dashboard', ...NEST_MODULES, ...ENTRY_POINTS]),
  layer(NEST_MODULES, ['dashboard', ...ENTRY_POINTS]),
  layer(['dashboard'], SERVER_SIDE),
  // The dashboard's folders share their names with the Nest modules, and may import each other.
  {
    ...layer(
      [],
      SERVER_SIDE.map((folder) => `\\.\\./${folder}`),
    ),
    files: ['src/dashboard/*/*'],
  },
  {
    files: ['src/engine/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-globals': ['error', 'Date', 'performance', 'process', 'setTimeout', 'fetch'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
