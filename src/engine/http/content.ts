/** The files at the origin, numbered from 0. */
export interface Content {
  /** Bytes. */
  readonly sizes: Float64Array;
  /** Seconds for which a copy is fresh; Infinity if it never expires. */
  lifetimeOf(file: number): number;
  /** Whether revalidation brings a new body. */
  changes(file: number): boolean;
  /** Known where the requests come from players. */
  readonly segments?: Segmented;
}

/** What files are to a video. */
export interface Segmented {
  /** What the origin's copy says now: for a live playlist, its newest segment. */
  versionOf(file: number): number;
  /** The segment after this one in its rendition, or NONE if there is none yet. */
  nextOf(file: number): number;
  /** Whether a file is a playlist, or among a title's first segments or lowest renditions. */
  isAmong(file: number, firstSegments: number, lowestRenditions: number): boolean;
}
