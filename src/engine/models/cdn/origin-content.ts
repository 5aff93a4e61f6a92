import type { Content, Segmented } from '../../http/content.js';
import type { CdnSetup } from './params.js';
import { orInfinity } from './tier-params.js';

/** Files as the requests know them. */
export interface Files {
  readonly sizes: Float64Array;
  /** Each file's own lifetime: 0 for none, and −1 for a lifetime of zero. */
  readonly maxAges?: Float64Array;
  /** 1 for a file that changes of itself, whose own lifetime only a rule overrides. */
  readonly changing?: Uint8Array;
  /** For each file, 1 + the index of the first glob that its path matches, or 0. */
  firstMatches(globs: readonly string[]): Uint8Array;
}

/** The files with their lifetimes: a rule's, or else the origin's, or else their own. */
export class OriginContent implements Content {
  readonly sizes: Float64Array;
  private readonly ruleOf?: Uint8Array;
  private readonly ownLifetimes?: Float64Array;
  private readonly ownChanging?: Uint8Array;
  /** NaN where it is not given. */
  private readonly maxAge: number;
  /** By rule, after one place for the files that have none. */
  private readonly lifetimes: Float64Array;
  private readonly changing: boolean[];

  constructor(
    { maxAge = NaN, rules = [] }: CdnSetup['origin'],
    files: Files,
    readonly segments?: Segmented,
  ) {
    const globs = rules.map(({ match }) => match);
    this.sizes = files.sizes;
    this.ruleOf = globs.length > 0 ? files.firstMatches(globs) : undefined;
    this.ownLifetimes = files.maxAges;
    this.ownChanging = files.changing;
    this.maxAge = orInfinity(maxAge);
    this.lifetimes = Float64Array.from(
      [NaN, ...rules.map(({ maxAge = NaN }) => maxAge)],
      orInfinity,
    );
    this.changing = [false, ...rules.map(({ changes = false }) => changes)];
  }

  lifetimeOf(file: number): number {
    const ruled = this.lifetimes[this.ruleOf ? this.ruleOf[file] : 0];
    if (ruled >= 0) return ruled;
    if (this.maxAge >= 0 && !this.ownChanging?.[file]) return this.maxAge;
    const own = this.ownLifetimes ? this.ownLifetimes[file] : 0;
    return own === 0 ? Infinity : Math.max(0, own);
  }

  changes(file: number): boolean {
    return this.changing[this.ruleOf ? this.ruleOf[file] : 0] || this.ownChanging?.[file] === 1;
  }
}
