import { formatValue, type Unit } from '../../engine/core/format.js';
import { isRecord, type Json, type JsonObject } from '../../engine/core/json.js';
import { formatTable } from './table.js';

/** A field's unit shows in its name. The first match holds. */
const UNITS: [RegExp, Unit][] = [
  [/^(requestRate|sampleRate|arrivalRate)$/, 'number'],
  [/(Share|Ratio)$/, 'ratio'],
  [/(^bytes|Bytes|Size)$/, 'bytes'],
  [/(^rate|Rates?)$/, 'bit/s'],
  [/^(duration|meanLatency|segmentLength|meanViewingTime)$/, 'seconds'],
];

/** A trace's summary as a table of names and values, with what was understood below it. */
export function summaryText(summary: JsonObject): string {
  const { audience, understood, badLines, warnings, ...figures } = summary;
  const apart = [audience, understood].map((block) => (isRecord(block) ? block : {}));
  const blocks = [figures, ...apart, { badLines, warnings }];
  const rows = blocks.map((block) => Object.entries(block).flatMap(rowsOf));
  const filled = rows.filter((block) => block.length > 0);
  return formatTable(filled.flatMap((block) => [['', ''], ...block]).slice(1));
}

function rowsOf([name, value]: [string, unknown]): string[][] {
  const label = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const unit = unitOf(name);
  const isLong = Array.isArray(value) && (name === 'warnings' || value.some(isRecord));
  const texts = ((isLong ? value : [value]) as Json[]).map((entry) => textOf(entry, unit));
  return texts.filter(Boolean).map((text, index) => [index === 0 ? label : '', text]);
}

function unitOf(name: string): Unit | undefined {
  return UNITS.find(([pattern]) => pattern.test(name))?.[1];
}

function textOf(value: Json | undefined, unit?: Unit): string {
  if (typeof value === 'number') return formatValue(value, unit);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return 'unknown';
  if (!isRecord(value)) return (value as Json[]).map((entry) => textOf(entry, unit)).join(', ');
  const { name, requests, file, line, message } = value as JsonObject;
  if (name !== undefined) return `${textOf(name)} (${textOf(requests)})`;
  if (line !== undefined)
    return `${file ? `${textOf(file)}, ` : ''}line ${line as number}: ${textOf(message)}`;
  const parts = Object.entries(value as JsonObject).map(([key, inner]) =>
    isRecord(inner)
      ? `${key} ${textOf(inner.frames as Json)} of ${textOf(inner.meanBytes as Json, 'bytes')}`
      : `${key}${typeof inner === 'string' ? ':' : ''} ${textOf(inner, unit)}`,
  );
  return parts.join(', ');
}
