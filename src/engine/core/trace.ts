/**
 * Parsed traces. Each is a flat record of scalars and typed-array columns, so that storage and
 * threads can carry any of them without knowing its fields. Nothing may write to a trace.
 */

export const TRACE_KINDS = ['requests', 'frames', 'bandwidth'] as const;
export type TraceKind = (typeof TRACE_KINDS)[number];

/** The narrow type where every value is a whole number below 2^32. */
export type NumberColumn = Uint32Array | Float64Array;
export type AnyColumn = NumberColumn | Uint8Array | Int32Array | Float32Array;

export interface SampleShares {
  readonly requests: number;
  readonly bytes: number;
}

/** One row a request, in order of time. In an optional column, 0 means "not logged". */
export interface RequestTrace {
  readonly kind: 'requests';
  /** Objects are numbered from 0 to `objectCount` − 1, in no promised order. */
  readonly objectCount: number;
  /** The share of the log's objects that was kept; 1 unless it was sampled. */
  readonly sampleRate: number;
  /** In a sampled log, the shares of the requests and of the bytes that those objects had. */
  readonly sampleShares?: SampleShares;
  /** The date of the first request, in seconds since 1970, where the log has dates. */
  readonly startTime?: number;
  /** Seconds since the first request. */
  readonly times: NumberColumn;
  readonly objects: Int32Array;
  /** Bytes, above zero. */
  readonly sizes: NumberColumn;
  /** Seconds of playback. */
  readonly durations?: NumberColumn;
  /** Bits a second. */
  readonly bitRates?: NumberColumn;
  /** The quality asked for, where 1 is the lowest. */
  readonly qualities?: NumberColumn;
  /** The edge that took the request, numbered from 1. */
  readonly edges?: NumberColumn;
  /** What the real cache did, as a `CacheStatus`. */
  readonly cacheStatuses?: Uint8Array;
  /** Seconds that the response took. A reader keeps them to seven digits. */
  readonly responseTimes?: NumberColumn | Float32Array;
  /** The cache that wrote the log, where the log shows it. */
  readonly server?: 'nginx' | 'varnish';
  /** Whether `times` are those at which requests arrived or ended; the start if left out. */
  readonly timeIs?: 'start' | 'end';
  /** Bytes of the whole file, of which the response may be a part. */
  readonly objectSizes?: NumberColumn;
  /** The object's lifetime in seconds. A logged lifetime of zero is −1. */
  readonly maxAges?: NumberColumn;
  /** The first byte asked for. A range of the last n bytes starts at −n. */
  readonly rangeStarts?: NumberColumn;
  /** One past the last byte asked for: Infinity for an open range, and 0 with no range. */
  readonly rangeEnds?: NumberColumn;
  /** In a log with ranges, the row's file, numbered from 0: its object without the range. */
  readonly files?: Int32Array;
  readonly fileCount?: number;
  /** Who asked, numbered from 1. */
  readonly viewers?: NumberColumn;
  /** The objects' names end to end in UTF-8, and where each ends. Read with `objectName`. */
  readonly nameBytes?: Uint8Array;
  readonly nameEnds?: NumberColumn;
}

/** One row a frame, in file order. */
export interface FrameTrace {
  readonly kind: 'frames';
  readonly fps: number;
  /** Bytes, over all layers. */
  readonly sizes: Float64Array;
  readonly layers: number;
  /** With several layers: the bytes of layer l in frame f, at `f * layers + l`. */
  readonly layerSizes?: Float64Array;
  /** In a ladder, where a frame is a segment: each rendition's nominal bit/s, lowest first. */
  readonly renditionRates?: Float64Array;
  /** The bytes of rendition q in segment s, at `s * renditionRates.length + q`. */
  readonly renditionSizes?: Float64Array;
}

/** One row for each stretch of time in which the rate holds. */
export interface BandwidthTrace {
  readonly kind: 'bandwidth';
  /** Seconds, above zero. */
  readonly durations: Float64Array;
  /** Bits a second; 0 is an outage. */
  readonly rates: Float64Array;
  /** Seconds that a request waits before its first bit, where the file gives them. */
  readonly latencies?: Float64Array;
}

export type Trace = RequestTrace | FrameTrace | BandwidthTrace;
export type TraceOf<Kind extends TraceKind> = Extract<Trace, { kind: Kind }>;

export function sampleSharesOf({ sampleShares, sampleRate }: RequestTrace): SampleShares {
  return sampleShares ?? { requests: sampleRate, bytes: sampleRate };
}

const utf8 = new TextDecoder();

/** The object's name in the log, or its number where names were dropped. */
export function objectName({ nameBytes, nameEnds }: RequestTrace, object: number): string {
  if (!nameBytes || !nameEnds) return `#${object}`;
  return utf8.decode(nameBytes.slice(object === 0 ? 0 : nameEnds[object - 1], nameEnds[object]));
}
