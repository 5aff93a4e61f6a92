import type { z } from 'zod';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** A schema and all the alternatives that it offers. */
export function branches(schema: JsonSchema): JsonSchema[] {
  return [schema, ...(schema.anyOf ?? schema.oneOf ?? []).flatMap(branches)];
}

/** The schemas, with their alternatives, that any of `parents` gives to a key or an index. */
export function childSchemas(parents: readonly JsonSchema[], key: string): JsonSchema[] {
  return parents.flatMap(branches).flatMap(({ properties = {}, ...parent }) => {
    const child = Object.hasOwn(properties, key)
      ? properties[key]
      : (parent.prefixItems?.[Number(key)] ?? parent.items ?? parent.additionalProperties);
    return typeof child === 'object' && !Array.isArray(child) ? branches(child) : [];
  });
}

/** Empty where there is no such field. */
export function schemasAt(root: JsonSchema, path: string): JsonSchema[] {
  return [...new Set(path.split('.').reduce(childSchemas, [root]))];
}

/** The dotted path of every field that is not inside a list. */
export function fieldPaths(schema: JsonSchema): string[] {
  const paths = branches(schema).flatMap(({ properties = {} }) =>
    Object.entries(properties).flatMap(([key, child]) => [
      key,
      ...(typeof child === 'object' ? fieldPaths(child) : []).map((path) => `${key}.${path}`),
    ]),
  );
  return [...new Set(paths)];
}

export function isRatio({ type, maximum, exclusiveMaximum }: JsonSchema): boolean {
  return type === 'number' && Number(maximum ?? exclusiveMaximum) <= 1;
}
