import { z } from 'zod';
import type { TraceKind } from '../engine/core/trace.js';

const count = (description: string): z.ZodNumber => z.int().describe(description);
const number = (description: string): z.ZodNumber => z.number().describe(description);

const percentiles = z.looseObject({
  mean: z.number(),
  p50: z.number(),
  p95: z.number(),
  p99: z.number(),
  max: z.number(),
});

const read = {
  duration: number('Seconds'),
  skipped: count('Rows that were left out'),
  skippedBy: z.record(z.string(), z.int()).describe('The same, by reason'),
  badLines: z.array(z.looseObject({ line: z.int(), message: z.string() })),
  understood: z.record(z.string(), z.unknown()).describe('The columns, units and the like'),
  warnings: z.array(z.string()),
};

/** For the OpenAPI document: the fields that a program may count on. A summary holds more. */
export const TRACE_SUMMARIES: Record<TraceKind, z.ZodType> = {
  requests: z.looseObject({
    requests: count('Requests that were kept'),
    objects: count('Distinct objects'),
    bytes: number('Bytes of all requests'),
    workingSetBytes: number('Bytes of all distinct objects'),
    bestHitRatio: number('The hit ratio of a cache without limit'),
    bestByteHitRatio: number('Its byte hit ratio'),
    loggedHitRatio: number('What the real cache reached, where the log tells').optional(),
    loggedByteHitRatio: number('The same, in bytes').optional(),
    requestSize: percentiles,
    objectSize: percentiles,
    ...read,
  }),
  frames: z.looseObject({
    frames: count('Frames'),
    bytes: number('Bytes of all frames'),
    peakFrameBytes: number('The largest frame'),
    fps: number('Frames a second'),
    layers: count('Layers of a scalable video, or 1'),
    meanRate: number('Bits a second'),
    ...read,
  }),
  bandwidth: z.looseObject({ meanRate: number('Bits a second'), ...read }),
};
