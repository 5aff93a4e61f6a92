import type { JsonObject } from './json.js';
import type { Trace } from './trace.js';

/** Where a trace came from. Whoever loads a trace attaches this; it is not stored with it. */
export interface TraceSource {
  readonly name: string;
  readonly format: string;
  /** What its reader had to say. */
  readonly warnings: readonly string[];
  /** The dates of its first and last row, in ISO 8601. */
  readonly start?: string;
  readonly end?: string;
  /** Rows that were left out. */
  readonly skipped: number;
}

export function withSource<T extends Trace>(
  trace: T,
  { name, format, summary }: { name: string; format: string; summary: JsonObject },
): T {
  const { warnings = [], start, end, skipped = 0 } = summary as Partial<TraceSource>;
  return { ...trace, source: { name, format, warnings, start, end, skipped } };
}

export function sourceOf(trace: Trace): TraceSource | undefined {
  return (trace as { source?: TraceSource }).source;
}
