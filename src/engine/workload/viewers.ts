import type { NumberColumn } from '../core/trace.js';
import type { Catalogue } from './catalogue.js';
import type { Arrivals } from './requests.js';
import { measuredWindow, type Warmup, type Window } from './warmup.js';

export interface ViewerColumns extends Arrivals {
  /** How far into its video each plays, in bytes of all layers; to the end if left out. */
  readonly extents?: NumberColumn;
  /** The layers that each asks for; one if left out. */
  readonly qualities?: Uint8Array;
  /** The logged edge of each, numbered from 1; 0 where it is not known. */
  readonly edges?: NumberColumn;
}

/** Who watches what, one row a viewer in order of arrival, and which of them are measured. */
export class Viewers implements Arrivals {
  readonly objectCount: number;
  readonly objects: Int32Array;
  readonly times: NumberColumn;
  readonly edges?: NumberColumn;
  readonly window: Window;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly columns: ViewerColumns,
    warmup: Warmup,
  ) {
    this.objectCount = columns.objectCount;
    this.objects = columns.objects;
    this.times = columns.times;
    this.edges = columns.edges;
    this.window = measuredWindow(warmup, columns);
  }

  extentOf(row: number): number {
    const { extents } = this.columns;
    return extents ? extents[row] : this.catalogue.sizes[this.objects[row]];
  }

  qualityOf(row: number): number {
    return this.columns.qualities?.[row] ?? 1;
  }

  /** The bytes that the viewer wants, of the layers that it asks for. */
  bytesOf(row: number): number {
    if (!this.columns.qualities) return this.extentOf(row);
    return (
      this.extentOf(row) * this.catalogue.encodingOf(this.objects[row]).shareAt(this.qualityOf(row))
    );
  }

  secondsOf(row: number): number {
    return this.catalogue.secondsOf(this.objects[row], this.extentOf(row));
  }
}
