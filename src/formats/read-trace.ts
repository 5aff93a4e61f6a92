import type { JsonObject } from '../engine/core/json.js';
import type { Trace, TraceKind } from '../engine/core/trace.js';
import { audienceSummary } from '../engine/players/learn/audience-summary.js';
import { type SourceFile, Unpacker } from './bytes/unpack.js';
import { FileSeries } from './file-series.js';
import type { ReadLimits } from './limits.js';
import type { ReaderOptions } from './options.js';

export interface ParsedTrace {
  readonly format: string;
  readonly trace: Trace;
  /** The counts, the profile and what was understood. Worked out when first read. */
  readonly summary: JsonObject;
  /** The same without a log's audience, which takes seconds to learn. Worked out each time. */
  briefSummary(): JsonObject;
  /** The summary without the profile, which takes a pass over the whole trace. */
  readonly remarks: JsonObject;
}

/**
 * Reads a trace from a stream of bytes. No chunk is kept once the next has been asked for, so the
 * source may use one buffer throughout.
 */
export function readTrace(
  chunks: AsyncIterable<Uint8Array>,
  kind: TraceKind,
  options: ReaderOptions,
  limits: ReadLimits,
): Promise<ParsedTrace> {
  return readSources([{ chunks }], kind, options, limits);
}

/** Reads several files, and the members of any archives among them, as one trace. */
export function readSources(
  sources: AsyncIterable<SourceFile> | Iterable<SourceFile>,
  kind: TraceKind,
  options: ReaderOptions,
  limits: ReadLimits,
): Promise<ParsedTrace> {
  return readSeries(sources, new FileSeries(kind, options, limits), new Unpacker(limits));
}

export async function readSeries(
  sources: AsyncIterable<SourceFile> | Iterable<SourceFile>,
  series: FileSeries,
  unpacker: Unpacker,
): Promise<ParsedTrace> {
  await series.addAll(sources, unpacker);
  const { report } = series;
  const { format, trace, profile } = series.finish();
  let summary: JsonObject | undefined;
  return {
    format,
    trace,
    remarks: report.summarise({}),
    briefSummary: () => report.summarise(profile()),
    get summary() {
      return (summary ??= report.summarise(profile(audienceOf(trace))));
    },
  };
}

/** It is here and not with the readers, so that their threads need not load the players. */
function audienceOf(trace: Trace): JsonObject | undefined {
  return trace.kind === 'requests' ? audienceSummary(trace) : undefined;
}
