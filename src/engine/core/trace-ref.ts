import { z } from 'zod';
import type { Trace, TraceKind, TraceOf } from './trace.js';

/** One path or several, and their reader options, which only the command line may name. */
export interface TraceFile {
  readonly file: string | string[];
  readonly [option: string]: unknown;
}

/** A parameter that names a trace. Whoever hosts the engine finds these and loads them. */
export class TraceRef<Kind extends TraceKind = TraceKind> {
  /** Equal for references that are written alike. */
  readonly key: string;

  constructor(
    readonly kind: Kind,
    readonly source: string | TraceFile,
  ) {
    this.key = `${kind}:${JSON.stringify(source)}`;
  }

  toJSON(): string | TraceFile {
    return this.source;
  }
}

const paths = z.union([z.string().min(1), z.array(z.string().min(1)).min(1)]);

export function traceRef<Kind extends TraceKind>(
  kind: Kind,
): z.ZodType<TraceRef<Kind>, string | TraceFile> {
  return z
    .union([z.string().min(1), z.looseObject({ file: paths })], {
      error: `expected the id or name of a ${kind} trace`,
    })
    .transform((source) => new TraceRef(kind, source))
    .meta({ trace: kind });
}

export interface FoundTraceRef {
  readonly ref: TraceRef;
  /** The dotted field that holds it. */
  readonly path: string;
}

/** Every trace that parsed parameters name. */
export function findTraceRefs(value: unknown, path = 'params'): FoundTraceRef[] {
  if (value instanceof TraceRef) return [{ ref: value as TraceRef, path }];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) =>
    typeof inner === 'object' ? findTraceRefs(inner, `${path}.${key}`) : [],
  );
}

/** The traces of a run, under the keys of their references. */
export class Inputs {
  /** How many values of a parameter will be tried. It may decide a run's method, never its result. */
  valuesTried: (param: string) => number = () => 1;
  /** False where a sample only points a search the way, since its intervals cost several runs. */
  wantsIntervals = true;
  private lastDrawn?: { key: string; trace: Trace };

  constructor(private readonly traces: ReadonlyMap<string, Trace> = new Map()) {}

  trace<Kind extends TraceKind>(ref: TraceRef<Kind>): TraceOf<Kind> {
    const trace = this.traces.get(ref.key);
    if (trace?.kind !== ref.kind) throw new Error(`the trace ${ref.key} was not loaded`);
    return trace as TraceOf<Kind>;
  }

  /** A synthetic trace. The last is kept, since the points of a sweep mostly want the same one. */
  drawn<T extends Trace>(recipe: unknown, draw: () => T): T {
    const key = JSON.stringify(recipe);
    if (this.lastDrawn?.key !== key) {
      // Let go first, so that two are never held at once.
      this.lastDrawn = undefined;
      this.lastDrawn = { key, trace: draw() };
    }
    return this.lastDrawn.trace as T;
  }
}
