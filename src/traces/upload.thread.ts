import type { JsonObject } from '../engine/core/json.js';
import type { Trace, TraceKind } from '../engine/core/trace.js';
import { lruProfile } from '../engine/models/replay/lru-profile.js';
import type { ReadLimits } from '../formats/limits.js';
import type { ReaderOptions } from '../formats/options.js';
import { readSources } from '../formats/read-trace.js';
import { serve } from '../platform/threads/serve.js';
import { formFiles } from './form-files.js';
import { encodeChunks, layoutOf, type Chunk, type TraceLayout } from './trace-codec.js';

let chunks: Generator<Chunk, undefined>;

const methods = {
  /** Parses the file, or the form of files, that arrives on this thread's standard input. */
  async parse(input: {
    kind: TraceKind;
    options: ReaderOptions;
    limits: ReadLimits;
    formType?: string;
  }): Promise<{ format: string; summary: JsonObject; layout: TraceLayout }> {
    const { kind, options, limits, formType } = input;
    const { stdin } = process;
    const files = formType ? formFiles(stdin, formType, limits) : [{ chunks: stdin }];
    const { format, summary, trace } = await readSources(files, kind, options, limits);
    const layout = layoutOf(trace);
    chunks = encodeChunks(trace, layout);
    return { format, summary: { ...summary, ...curveOf(trace, summary) }, layout };
  },

  /** Chunks are compressed only as fast as they are stored. */
  nextChunk(): Chunk | undefined {
    return chunks.next().value;
  },
};

/** For the trace's page. The sizes of a sampled log would need `replay`'s scaling and intervals. */
function curveOf(trace: Trace, { workingSetBytes }: JsonObject): JsonObject {
  if (trace.kind !== 'requests' || trace.sampleRate < 1) return {};
  const points = lruProfile(trace, Number(workingSetBytes));
  return {
    lruCurve: points.map(({ capacity, ...ratios }) => ({ cacheSize: capacity, ...ratios })),
  };
}

export type UploadThreadMethods = typeof methods;

serve(methods);
