import { z } from 'zod';
import type { BaseUnit } from '../core/units.js';
import { isRatio, schemasAt, type JsonSchema } from '../schema/json-schema.js';
import type { Model } from './model.js';
import { addOldParams } from './renaming.js';

export { branches, type JsonSchema } from '../schema/json-schema.js';

export interface ParamInfo {
  readonly unit?: BaseUnit;
  /** Whether a value that we work out for it should be rounded to a whole number. */
  readonly whole: boolean;
  /** Set if it may be written as a percentage. */
  readonly ratio?: boolean;
}

const jsonSchemas = new WeakMap<Model, JsonSchema>();

/** The JSON Schema of a model's parameters, as users write them. */
export function paramsJsonSchema(model: Model): JsonSchema {
  const schema =
    jsonSchemas.get(model) ?? addOldParams(model, z.toJSONSchema(model.params, { io: 'input' }));
  jsonSchemas.set(model, schema);
  return schema;
}

/** What the schema says of the parameter at a dotted path. */
export function paramInfo(model: Model, path: string): ParamInfo {
  const schemas = schemasAt(paramsJsonSchema(model), path);
  const unit = schemas.find((schema) => schema.unit)?.unit as BaseUnit | undefined;
  const hasType = (type: string): boolean => schemas.some((schema) => schema.type === type);
  const whole = unit === 'bytes' || (hasType('integer') && !hasType('number'));
  return { unit, whole, ...(schemas.some(isRatio) && { ratio: true }) };
}
