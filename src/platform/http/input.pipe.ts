import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { z } from 'zod';
import { parseInput } from '../../engine/schema/validation.js';
import { checkStorable } from '../database/storable.js';

/** Checks every argument of a route or a resolver, against its zod schema where it has one. */
export class InputPipe implements PipeTransform {
  /** One GraphQL variable can be the argument of a thousand fields. */
  private readonly checked = new WeakSet<object>();

  transform(value: unknown, { type, data, schema }: ArgumentMetadata): unknown {
    if (type === 'custom') return value;
    if (!this.checked.has(value as object)) checkStorable(value, data ? [data] : []);
    if (typeof value === 'object' && value !== null) this.checked.add(value);
    return schema ? parseInput(schema as z.ZodType, value, data) : value;
  }
}
