import { z } from 'zod';
import { isRecord } from '../engine/core/json.js';
import { scenarioSchema } from '../engine/experiment/scenario.js';
import type { Model } from '../engine/models/model.js';
import { paramsJsonSchema } from '../engine/models/param-schema.js';
import { modelNamed, MODELS } from '../engine/models/registry.js';
import {
  branches,
  fieldPaths,
  isRatio,
  schemasAt,
  type JsonSchema,
} from '../engine/schema/json-schema.js';

/** All that a scenario's `model` may name. */
export const SCENARIO_MODELS = [...MODELS, modelNamed('advice')];

type Schemas = Record<string, JsonSchema>;

/** What a name in `components.schemas` of an OpenAPI document stands for. */
export const ref = (name: string): JsonSchema => ({ $ref: `#/components/schemas/${name}` });

/** `disk-cache` is `DiskCache` in the names of types. */
export function typeNameOf({ name }: Model): string {
  return name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
}

/**
 * `ScenarioDocument`, which is one of a scenario for each model, and the schemas that it refers to.
 * They are written for generators of types. `traceSchema` is how a trace may be named.
 */
export function scenarioSchemas(traceSchema: JsonSchema): Schemas {
  const common = z.toJSONSchema(scenarioSchema, { io: 'input' });
  const { sweep, optimize } = common.properties as Schemas;
  const { vary } = optimize.properties as Schemas;
  const schemas: Schemas = { TraceReference: traceSchema };
  const listOrRange = (
    record: JsonSchema,
    rangeName: string,
  ): ((items: JsonSchema) => JsonSchema) => {
    const [list, range] = branches(record.additionalProperties as JsonSchema).slice(1);
    schemas[rangeName] = range;
    return (items) => {
      const isNumeric = branches(items).some(({ type }) => type === 'number' || type === 'integer');
      return isNumeric ? { anyOf: [{ ...list, items }, ref(rangeName)] } : { ...list, items };
    };
  };
  const [axisOf, variedOf] = [listOrRange(sweep, 'AxisRange'), listOrRange(vary, 'VariedRange')];

  for (const model of SCENARIO_MODELS) {
    const name = typeNameOf(model);
    const params = rewrite(paramsJsonSchema(model), asAccepted);
    const byPath = ({ description }: JsonSchema, schemaOf: typeof axisOf): JsonSchema => {
      const paths = fieldPaths(params).map((path) => [
        path,
        schemaOf(outline(schemasAt(params, path))),
      ]);
      // Open, since a path may also lead into a list, as `failures.0.at` does.
      return { type: 'object', description, properties: Object.fromEntries(paths) as Schemas };
    };
    schemas[`${name}Params`] = rewrite(params, ({ trace, ...part }) =>
      trace ? { ...ref('TraceReference'), description: part.description } : part,
    );
    schemas[`${name}Metric`] = { type: 'string', enum: Object.keys(model.metrics) };
    const scenario = withProperties(common, {
      model: { type: 'string', const: model.name },
      params: { ...ref(`${name}Params`), default: {} },
      sweep: { ...byPath(sweep, axisOf), default: {} },
      optimize: withProperties(optimize, { vary: byPath(vary, variedOf) }),
    });
    schemas[`${name}Scenario`] = rewrite({ ...scenario, description: model.description }, (part) =>
      part.properties?.metric ? withProperties(part, { metric: ref(`${name}Metric`) }) : part,
    );
  }
  schemas.AdviceRequest = { ...schemas.AdviceParams, required: ['trace'] };
  schemas.ScenarioDocument = {
    oneOf: SCENARIO_MODELS.map((model) => ref(`${typeNameOf(model)}Scenario`)),
  };
  return mapValues(schemas, (schema) => rewrite(schema, forGenerators));
}

function mapValues(schemas: Schemas, change: (schema: JsonSchema) => JsonSchema): Schemas {
  return Object.fromEntries(Object.entries(schemas).map(([key, value]) => [key, change(value)]));
}

function withProperties(schema: JsonSchema, properties: Schemas): JsonSchema {
  return { ...schema, properties: { ...schema.properties, ...properties } };
}

/** Applies `change` to a schema and to each schema within it. */
export function rewrite(schema: JsonSchema, change: (part: JsonSchema) => JsonSchema): JsonSchema {
  const inner = (part: JsonSchema): JsonSchema => rewrite(part, change);
  const result: Record<string, unknown> = { ...change(schema) };
  for (const key of ['anyOf', 'oneOf', 'allOf', 'prefixItems']) {
    if (result[key]) result[key] = (result[key] as JsonSchema[]).map(inner);
  }
  for (const key of ['items', 'additionalProperties']) {
    if (isRecord(result[key])) result[key] = inner(result[key]);
  }
  if (result.properties) result.properties = mapValues(result.properties as Schemas, inner);
  return result;
}

/** Widens a parameter's schema to what a scenario may say of it. */
function asAccepted({ required, ...schema }: JsonSchema): JsonSchema {
  if (isRatio(schema)) return { ...schema, type: ['number', 'string'] as never, pattern: '%$' };
  // A sweep may give what `params` leaves out, so only the name of a policy or layout is demanded.
  return required?.includes('name') ? { ...schema, required: ['name'] } : schema;
}

/** Generators take a field with a `default` to be always there, so it is stated otherwise. */
export function forGenerators({
  $schema,
  default: fallback,
  unit,
  ...schema
}: JsonSchema): JsonSchema {
  const text = JSON.stringify(fallback);
  const notes = [schema.description, unit && `A number is in ${unit}`, text && `Default: ${text}`];
  const description = notes.filter(Boolean).join('. ') || undefined;
  return { ...schema, description, 'x-default': fallback, 'x-unit': unit };
}

/** The types and the names that these schemas take, without what lies within objects and lists. */
function outline(schemas: JsonSchema[]): JsonSchema {
  const typed = schemas
    .flatMap(branches)
    .flatMap((branch) => [branch.type ?? []].flat().map((type) => ({ ...branch, type })));
  const anyOf = [...new Set(typed.map(({ type }) => type))].map((type): JsonSchema => {
    const lists = typed
      .filter((branch) => branch.type === type)
      .map((branch) => branch.enum ?? (branch.const === undefined ? undefined : [branch.const]));
    if (type === 'object') return { type, additionalProperties: true };
    return lists.includes(undefined)
      ? { type }
      : { type, enum: [...new Set(lists.flat())] as string[] };
  });
  return anyOf.length === 1 ? anyOf[0] : { anyOf };
}
