/** The files at the origin, numbered from 0. */
export interface Content {
  /** Bytes. */
  readonly sizes: Float64Array;
  /** Seconds for which a copy is fresh; Infinity if it never expires. */
  lifetimeOf(file: number): number;
  /** Whether revalidation brings a new body. */
  changes(file: number): boolean;
}
