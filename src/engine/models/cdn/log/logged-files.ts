import { globMatcher } from '../../../core/glob.js';
import { objectName, type RequestTrace } from '../../../core/trace.js';
import { pathOfName } from '../../../workload/object-names.js';

/** The files of a log: its objects without their byte ranges. */
export class LoggedFiles {
  /** Each row's file. */
  readonly ofRow: Int32Array;
  /** The logged size, or else the furthest byte that was sent; 0 for a file that no row asks for. */
  readonly sizes: Float64Array;
  /** The first lifetime that was logged for each: 0 for none, and −1 for a lifetime of zero. */
  readonly maxAges?: Float64Array;
  /** For each, an object that bears its name; left out where objects are files. */
  private readonly objects?: Int32Array;
  private lastMatched?: { key: string; firstMatches: Uint8Array };

  constructor(private readonly log: RequestTrace) {
    const { files, objects, objectSizes, maxAges } = log;
    const count = (files && log.fileCount) ?? log.objectCount;
    const sizes = (this.sizes = new Float64Array(count));
    const stated = objectSizes && new Float64Array(count);
    this.ofRow = files ?? objects;
    this.objects = files && new Int32Array(count);
    this.maxAges = maxAges && new Float64Array(count);
    for (let row = 0; row < objects.length; row++) {
      const file = this.ofRow[row];
      sizes[file] = Math.max(sizes[file], furthestByte(log, row));
      if (stated) stated[file] = Math.max(stated[file], objectSizes[row]);
      if (this.objects) this.objects[file] = objects[row];
      if (this.maxAges) this.maxAges[file] ||= maxAges?.[row] ?? 0;
    }
    stated?.forEach((size, file) => (sizes[file] = size || sizes[file]));
  }

  /** Sets the first byte that a row was sent, and one past the last. */
  setRange(range: { start: number; end: number }, row: number): void {
    const { log } = this;
    const size = this.sizes[this.ofRow[row]];
    const asked = log.rangeStarts ? log.rangeStarts[row] : 0;
    range.start = asked < 0 ? Math.max(0, size + asked) : Math.min(asked, size - 1);
    const sent = log.rangeStarts ? sentBody(log, row) : log.sizes[row];
    range.end = Math.min(range.start + sent, size);
  }

  /** A file's URL without its scheme, host and query. */
  pathOf(file: number): string {
    return pathOfName(objectName(this.log, this.objects?.[file] ?? file));
  }

  /** For each file, 1 + the index of the first of up to 255 globs that its path matches, or 0. */
  firstMatches(globs: readonly string[]): Uint8Array {
    const key = JSON.stringify(globs);
    if (this.lastMatched?.key !== key) {
      const matchers = globs.map(globMatcher);
      const firstMatches = new Uint8Array(this.sizes.length).map((_, file) => {
        if (this.sizes[file] === 0) return 0;
        const path = this.pathOf(file);
        return 1 + matchers.findIndex((matches) => matches(path));
      });
      this.lastMatched = { key, firstMatches };
    }
    return this.lastMatched.firstMatches;
  }
}

/** A logged size may include headers, and a range may ask for more than there is. */
function sentBody({ sizes, rangeStarts, rangeEnds }: RequestTrace, row: number): number {
  const start = rangeStarts?.[row] ?? 0;
  const asked = start < 0 ? -start : (rangeEnds?.[row] || Infinity) - start;
  return Math.max(1, Math.min(sizes[row], asked));
}

function furthestByte(log: RequestTrace, row: number): number {
  return Math.max(0, log.rangeStarts?.[row] ?? 0) + sentBody(log, row);
}
