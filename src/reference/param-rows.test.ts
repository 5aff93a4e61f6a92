import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { namedChoice } from '../engine/schema/named-choice.js';
import { bytes, fraction, seconds } from '../engine/core/quantity.js';
import { traceRef } from '../engine/core/trace-ref.js';
import { paramRows, withOptions } from './param-rows.js';

const rowsOf = (shape) => paramRows(z.toJSONSchema(z.strictObject(shape), { io: 'input' }));
const brief = (rows) => rows.map(({ path, takes, fallback }) => [path, takes, fallback]);

describe('paramRows', () => {
  it('says in words what each field takes, and its default as written', () => {
    const rows = rowsOf({
      cacheSize: bytes().prefault('4GB'),
      share: fraction(),
      disks: z.int().min(1).default(8),
      method: z.enum(['analytic', 'simulation']).optional(),
      log: traceRef('requests').optional(),
    });
    expect(brief(rows)).toEqual([
      ['cacheSize', 'size', '4GB'],
      ['share', 'number from 0 to 1', 'required'],
      ['disks', 'whole number from 1', '8'],
      ['method', 'analytic or simulation', ''],
      ['log', 'requests trace', ''],
    ]);
    expect(rows.map(({ values }) => values?.length)).toEqual([
      undefined,
      undefined,
      undefined,
      2,
      undefined,
    ]);
  });

  it('goes into objects and lists, where an outer default overrides an inner one', () => {
    const rows = rowsOf({
      disk: z.strictObject({ seek: seconds().prefault('8ms') }).prefault({ seek: '2ms' }),
      videos: z.array(z.strictObject({ length: seconds() })).optional(),
    });
    expect(brief(rows)).toEqual([
      ['disk', 'object', ''],
      ['disk.seek', 'time', '2ms'],
      ['videos', 'list', ''],
      ['videos[].length', 'time', 'required'],
    ]);
  });

  it('keeps the options of a policy with that policy', () => {
    const policy = namedChoice([
      z.strictObject({ name: z.literal('lru') }).describe('Least recently used'),
      z.strictObject({ name: z.literal('slru'), share: fraction().default(0.8) }),
    ] as never[]);
    const rows = rowsOf({ policy: policy.prefault('lru') });
    expect(rows).toHaveLength(1);
    expect(rows[0].choices).toMatchObject([
      { name: 'lru', description: 'Least recently used', options: [] },
      { name: 'slru', options: [{ path: 'policy.share' }] },
    ]);
    expect(brief(withOptions(rows))).toEqual([
      ['policy', 'lru or slru', 'lru'],
      ['policy.share', 'number from 0 to 1', '0.8'],
    ]);
  });
});
