import { applyDecorators, type Type } from '@nestjs/common';
import { Field, Float, ID, Int, registerEnumType, type ReturnTypeFuncValue } from '@nestjs/graphql';
import { ApiProperty, getSchemaPath, type ApiPropertyOptions } from '@nestjs/swagger';
import { JsonScalar } from './json-scalar.js';

const openApiTypes = new Map<unknown, ApiPropertyOptions>([
  [ID, { type: String, format: 'uuid' }],
  [Float, { type: Number }],
  [Int, { type: 'integer' }],
  [JsonScalar, { type: 'object', additionalProperties: true }],
]);

interface Options {
  readonly nullable?: boolean;
  readonly required?: boolean;
  /** For OpenAPI, which can say more of a JSON value than GraphQL can. */
  readonly schema?: ApiPropertyOptions;
}

/** Declares a field of an answer once, for both GraphQL and OpenAPI. */
export function Described(
  type: ReturnTypeFuncValue,
  description: string,
  { nullable = false, required = true, schema }: Options = {},
): PropertyDecorator {
  const item: unknown = Array.isArray(type) ? type[0] : type;
  const openApi = schema ?? openApiTypes.get(item) ?? { type: item as Type };
  return applyDecorators(
    Field(() => type, { description, nullable }),
    ApiProperty({
      ...openApi,
      isArray: Array.isArray(type),
      description,
      nullable,
      required,
    } as ApiPropertyOptions),
  );
}

/** The `schema` of a field that holds a summary for each metric. */
export const METRICS_BY_NAME = {
  type: 'object',
  additionalProperties: { $ref: getSchemaPath('MetricSummary') },
} as const;

export const NULLABLE = { nullable: true } as const;

/** Null in GraphQL, and left out in REST. */
export const OPTIONAL = { nullable: true, required: false } as const;

/** Makes an object of string constants usable as the type of a field. */
export function describeEnum(
  values: Record<string, string>,
  name: string,
  description: string,
): void {
  registerEnumType(values, { name, description });
  openApiTypes.set(values, { enum: Object.values(values) });
}
