import { Args, ID, type ReturnTypeFuncValue } from '@nestjs/graphql';
import type { z } from 'zod';
import { parseInput } from '../../engine/schema/validation.js';

/** Checks a resolver's arguments with the schema of the REST route. A null counts as left out. */
export function parseArguments<T>(schema: z.ZodType<T>, args: object): T {
  const given = Object.entries(args).filter(([, value]) => value !== null && value !== undefined);
  return parseInput(schema, Object.fromEntries(given));
}

export function IdArg(name = 'id'): ParameterDecorator {
  return Args(name, { type: () => ID });
}

export function OptionalArg(
  name: string,
  type: ReturnTypeFuncValue,
  description: string,
): ParameterDecorator {
  return Args(name, { type: () => type, nullable: true, description });
}
