import { z } from 'zod';
import { bytes } from '../engine/core/quantity.js';
import { parseInput } from '../engine/schema/validation.js';
import { DEFAULT_LIMITS, type ReadLimits } from '../formats/limits.js';

/** A column of 8 bytes a row must fit in one buffer of 4 GiB. */
const MAX_ROWS = 500_000_000;

const schema = z.object({
  REELSIM_MAX_UPLOAD_SIZE: bytes().default(DEFAULT_LIMITS.uploadBytes),
  REELSIM_MAX_UNPACKED_SIZE: bytes().default(DEFAULT_LIMITS.unpackedBytes),
  REELSIM_MAX_LINE_LENGTH: bytes().default(DEFAULT_LIMITS.lineBytes),
  REELSIM_MAX_ROWS: z.coerce.number().int().min(1).max(MAX_ROWS).default(DEFAULT_LIMITS.rows),
});

/** The limits on a trace file, which hold for the command line as for the service. */
export function readLimits(environment: NodeJS.ProcessEnv): ReadLimits {
  const given = parseInput(schema, withoutEmpty(environment));
  return {
    uploadBytes: given.REELSIM_MAX_UPLOAD_SIZE,
    unpackedBytes: given.REELSIM_MAX_UNPACKED_SIZE,
    lineBytes: given.REELSIM_MAX_LINE_LENGTH,
    rows: given.REELSIM_MAX_ROWS,
  };
}

/** Compose files and .env files write an unset variable as an empty one. */
export function withoutEmpty(environment: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(environment).filter(([, value]) => value !== ''));
}
