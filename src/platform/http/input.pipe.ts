import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { z } from 'zod';
import { InputError } from '../../engine/core/input-error.js';
import { parseInput } from '../../engine/schema/validation.js';
import { storable } from '../database/database.js';

const MAX_DEPTH = 32;

/** Checks every argument of a route or a resolver, against its zod schema where it has one. */
export class InputPipe implements PipeTransform {
  transform(value: unknown, { type, data, schema }: ArgumentMetadata): unknown {
    if (type === 'custom') return value;
    checkStorable(value, data ? [data] : []);
    return schema ? parseInput(schema as z.ZodType, value, data) : value;
  }
}

function checkStorable(value: unknown, path: string[]): void {
  if (typeof value === 'string' && storable(value) !== value) {
    throw InputError.at(path.join('.'), 'holds U+0000 or half of a surrogate pair');
  }
  if (typeof value !== 'object' || value === null) return;
  if (path.length > MAX_DEPTH) throw InputError.at(path[0], `is nested over ${MAX_DEPTH} deep`);
  for (const [key, inner] of Object.entries(value)) {
    checkStorable(key, path);
    if (typeof inner !== 'number') checkStorable(inner, [...path, key]);
  }
}
