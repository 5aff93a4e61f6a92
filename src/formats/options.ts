import { z } from 'zod';
import { readQuantity } from '../engine/core/units.js';
import { parseQuantity } from '../engine/core/units.js';
import { refuse } from '../engine/schema/validation.js';

/** What a column can mean. Each kind of trace takes some of these. */
const ROLES = [
  'time',
  'date',
  'object',
  'size',
  'method',
  'status',
  'host',
  'query',
  'range',
  'rangeStart',
  'rangeEnd',
  'cacheStatus',
  'responseTime',
  'objectSize',
  'maxAge',
  'client',
  'duration',
  'bitRate',
  'quality',
  'edge',
  'type',
  'rate',
  'latency',
] as const;
export type Role = (typeof ROLES)[number];

/** A switch, or the text that a query string gives for one. */
const flag = z.union(
  [z.boolean(), z.stringbool({ truthy: ['true', '1', 'yes', ''], falsy: ['false', '0', 'no'] })],
  { error: 'expected true or false' },
);

/** A number, or its text, which may be a fraction (30000/1001) or a percentage. */
function numeric(expected: string, isValid: (value: number) => boolean): z.ZodType<number> {
  return z
    .union([z.number(), z.string().max(64)], { error: `expected ${expected}` })
    .transform((written, context) => {
      const [above, below = '1', extra] = String(written).replace(/%$/, '/100').split('/');
      const value = Number(above) / Number(below);
      if (extra !== undefined || !isValid(value)) refuse(context, '', `expected ${expected}`);
      return value;
    });
}

const seconds = z
  .union([z.number(), z.string().max(64)], { error: 'expected a time such as 4s' })
  .transform((written, context) => {
    const value = readQuantity(String(written), 'seconds') ?? NaN;
    if (!(value >= 1e-3 && value <= 1e7))
      refuse(context, '', 'expected a time such as 4s or 90min');
    return value;
  });

const columnsByRole = z.partialRecord(
  z.enum(ROLES),
  z.union([z.string().trim().min(1).max(200), z.int().min(1).transform(String)]),
  {
    error: ({ code }) =>
      code === 'invalid_type' ? undefined : `unknown role; the known ones are ${ROLES.join(', ')}`,
  },
);

const columnsAsText = z
  .string()
  .transform((text, context): unknown => {
    const pairs = text.split(/,(?=[^,=]*=)/).map((pair) => /^([^=]*)=(.*)$/s.exec(pair) ?? []);
    const roles = pairs.map(([, role]) => role?.trim());
    if (pairs.some((pair) => pair.length === 0) || new Set(roles).size < roles.length) {
      refuse(context, '', 'expected each role once with its column, as in time=ts,object=url');
    }
    return Object.fromEntries(pairs.map((pair, index) => [roles[index], pair[2]]));
  })
  .pipe(columnsByRole as z.ZodType<z.output<typeof columnsByRole>>);

const word = z.string().trim().min(1).max(64);

const parameter = z.string().trim().min(1).max(200);

/** A list, or its items with commas between them. */
function listOf<Item>(item: z.ZodType<Item>, expected: string): z.ZodType<Item[]> {
  const one = z.union([z.string().max(4000), z.number()]);
  return z
    .union([one, z.array(one)], { error: `expected ${expected}` })
    .transform((written, context) => {
      const list = z
        .array(item)
        .max(100)
        .safeParse([written].flat().join().split(',').filter(Boolean));
      if (!list.success) refuse(context, '', `expected ${expected}`);
      return list.data ?? [];
    });
}

/** Each field takes its JSON value, and also the text that a query string or a flag gives. */
export const readerOptionsSchema = z.strictObject({
  format: word.optional().describe('The format, where the content does not decide it'),
  unit: word
    .optional()
    .describe('The unit of sizes (bits, bytes, kB) or of a bandwidth trace’s rates (Mbit/s)'),
  fps: numeric('frames a second from 0.001 to 10000, such as 25', (n) => n >= 1e-3 && n <= 1e4)
    .optional()
    .describe('Frames a second, such as 25 or 30000/1001, for a file without times'),
  columns: z
    .union([columnsByRole, columnsAsText], { error: 'expected text such as time=ts,object=url' })
    .optional()
    .describe('The column of each role, by name or by number from 1: time=ts,object=url,size=3'),
  logFormat: z
    .string()
    .min(1)
    .max(4000)
    .optional()
    .describe(
      'The server’s own format string: nginx log_format, Apache LogFormat or varnishncsa -F',
    ),
  timeUnit: z
    .enum(['s', 'ms', 'us', 'ns', 'd'])
    .optional()
    .describe('The unit of times that are plain numbers: s, ms, us, ns, or d for days'),
  timeIs: z
    .enum(['start', 'end'])
    .optional()
    .describe('Whether a log’s times are at the start or the end of each request'),
  dateOrder: z
    .enum(['dmy', 'mdy'])
    .optional()
    .describe('Whether 03/04/2026 has the day first (dmy) or the month (mdy)'),
  decimal: z
    .enum(['point', 'comma'])
    .optional()
    .describe('The decimal mark, where 1,234 or 1.234 could be read either way'),
  encoding: word
    .optional()
    .describe('The code page of a file that is not Unicode or windows-1252, such as shift_jis'),
  dropQuery: flag.optional().describe('Drop query strings, which make signed URLs unique'),
  dropParams: listOf(parameter, 'names such as token,expires')
    .optional()
    .describe('Query parameters to leave out of the object: token,expires'),
  keepParams: listOf(parameter, 'names such as id,quality')
    .optional()
    .describe('The only query parameters to keep in the object: id,quality'),
  dropPath: listOf(z.coerce.number().int().min(1).max(100), 'numbers from 1, such as 2 or 2,3')
    .optional()
    .describe('Parts of the path to leave out of the object, counted from 1: 2,3'),
  dropNames: flag.optional().describe('Keep no object names; results then give numbers'),
  sample: numeric('a share above 0 and at most 1, such as 0.01', (n) => n > 0 && n <= 1)
    .optional()
    .describe('Keep only this share of a log’s objects, each with all of its requests'),
  sampleBeyond: z
    .union([z.number(), z.string().max(64)], { error: 'expected a size such as 2GB' })
    .transform((written, context) => {
      const bytes = Number(written) || parseQuantity(String(written), 'bytes');
      if (!bytes || bytes < 1e3) refuse(context, '', 'expected a size such as 2GB');
      return bytes ?? 0;
    })
    .optional()
    .describe('Sample a text log by itself where it would take more memory than this, such as 2GB'),
  rendition: numeric('a whole number from 1', (n) => Number.isInteger(n) && n >= 1)
    .optional()
    .describe('Keep only this rendition of a ladder, from 1 for the lowest'),
  segmentLength: seconds.optional().describe('The length of a segment, where a manifest lacks it'),
  duration: seconds.optional().describe('The length of the video, where a manifest lacks it'),
});

export type ReaderOptions = z.output<typeof readerOptionsSchema> & {
  /** Fill no optional column of a log, for a model that uses none. Users cannot give it. */
  bare?: boolean;
};
