import type { Content } from '../../http/content.js';
import type { CdnSetup } from './params.js';
import { orInfinity } from './tier-params.js';

/** Files as the requests know them. */
export interface Files {
  readonly sizes: Float64Array;
  /** Each file's own lifetime: 0 for none, and −1 for a lifetime of zero. */
  readonly maxAges?: Float64Array;
  /** For each file, 1 + the index of the first glob that its path matches, or 0. */
  firstMatches(globs: readonly string[]): Uint8Array;
}

/** The files with their lifetimes: a rule's, or else the origin's, or else their own. */
export class OriginContent implements Content {
  readonly sizes: Float64Array;
  private readonly ruleOf?: Uint8Array;
  private readonly ownLifetimes?: Float64Array;
  /** By rule, after one place for the files that have none. NaN leaves it to the file. */
  private readonly lifetimes: Float64Array;
  private readonly changing: boolean[];

  constructor({ maxAge = NaN, rules = [] }: CdnSetup['origin'], files: Files) {
    this.sizes = files.sizes;
    this.ruleOf =
      rules.length > 0 ? files.firstMatches(rules.map(({ match }) => match)) : undefined;
    this.ownLifetimes = files.maxAges;
    const lifetimes = [maxAge, ...rules.map((rule) => rule.maxAge ?? maxAge)];
    this.lifetimes = Float64Array.from(lifetimes, orInfinity);
    this.changing = [false, ...rules.map(({ changes = false }) => changes)];
  }

  lifetimeOf(file: number): number {
    const lifetime = this.lifetimes[this.ruleOf ? this.ruleOf[file] : 0];
    if (lifetime >= 0) return lifetime;
    const own = this.ownLifetimes ? this.ownLifetimes[file] : 0;
    return own === 0 ? Infinity : Math.max(0, own);
  }

  changes(file: number): boolean {
    return this.changing[this.ruleOf ? this.ruleOf[file] : 0];
  }
}
