// Writes the library's declarations to dist/types: those that its entry reaches, and no others.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import openapiTS, { astToString } from 'openapi-typescript';
import ts from 'typescript';
import { z } from 'zod';
import { readerOptionsSchema } from '../dist/formats/options.js';
import {
  forGenerators,
  rewrite,
  SCENARIO_MODELS as MODELS,
  scenarioSchemas,
  typeNameOf,
} from '../dist/reference/scenario-schemas.js';
import { TRACE_SUMMARIES } from '../dist/traces/trace-summary.js';

const TARGET = 'dist/types';
const ENTRY = 'src/library/index.ts';

function emitFromSource() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const program = ts.createProgram([ENTRY], {
    ...options,
    ...{ declaration: true, emitDeclarationOnly: true, noCheck: true, outDir: resolve(TARGET) },
  });
  const reached = new Set([resolve(ENTRY)]);
  for (const source of reached) {
    const { diagnostics } = program.emit(program.getSourceFile(source), (path, text) => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith('.'))
          reached.add(resolve(dirname(source), fileName.replace(/js$/, 'ts')));
      }
    });
    if (diagnostics.length > 0) throw new Error(`cannot declare ${source}`);
  }
}

function schemas() {
  const input = (schema) => rewrite(z.toJSONSchema(schema, { io: 'input' }), forGenerators);
  const file = z.union([z.string(), z.array(z.string())]).describe('Files, folders or archives');
  const read = z.object({ kind: z.string(), format: z.string(), summary: z.unknown() });
  const trace = z.union([readerOptionsSchema.extend({ file }), read.describe('From `readTrace`')]);
  return {
    ...scenarioSchemas(input(trace)),
    ReaderOptions: input(readerOptionsSchema),
    TraceSummaries: input(z.object(TRACE_SUMMARIES)),
  };
}

/** What src/library/schema-types.ts exports, exactly. */
function schemaTypes() {
  const byModel = (suffix) =>
    MODELS.map((model) => `  '${model.name}': Schemas['${typeNameOf(model)}${suffix}'];`).join(
      '\n',
    );
  const named = MODELS.map(
    (model) => `export type ${typeNameOf(model)}Scenario = Scenario<'${model.name}'>;`,
  );
  return `import type { components } from './components.js';

type Schemas = components['schemas'];
type IntoLists = { readonly [path: \`\${string}.\${number}\${string}\`]: unknown };
interface Scenarios {\n${byModel('Scenario')}\n}
interface Metrics {\n${byModel('Metric')}\n}

export type ModelName = keyof Scenarios;
export type MetricName<Model extends ModelName = ModelName> = Metrics[Model];
export type Scenario<Model extends ModelName = ModelName> = Scenarios[Model] & {
  readonly model: Model;
  readonly sweep?: IntoLists;
  readonly optimize?: { readonly vary: IntoLists };
};
${named.join('\n')}
export type ReaderOptions = Schemas['ReaderOptions'];
export type AdviceRequest = Schemas['AdviceRequest'];
export type TraceSummaries = Schemas['TraceSummaries'];
export {};
`;
}

rmSync(TARGET, { recursive: true, force: true });
emitFromSource();
const info = { title: 'Reelsim', version: '' };
const document = JSON.stringify({ openapi: '3.1.0', info, components: { schemas: schemas() } });
const components = astToString(await openapiTS(document, { immutable: true, silent: true }));
writeFileSync(join(TARGET, 'library', 'components.d.ts'), components);
writeFileSync(join(TARGET, 'library', 'schema-types.d.ts'), schemaTypes());
