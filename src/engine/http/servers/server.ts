/** How a cache behaves, where its operator has a choice. Infinity is never, or none. */
export interface Behaviour {
  readonly inactive: number;
  readonly minUses: number;
  readonly collapse: boolean;
  readonly useStale: boolean;
  readonly grace: number;
  readonly revalidate: boolean;
  readonly sliceSize: number;
  /** 0 is at once. */
  readonly evictEvery: number;
  /** How many of each title's first segments, and lowest renditions, are kept before all others. */
  readonly keepFirst: number;
  readonly keepLowest: number;
  readonly prefetch: boolean;
}

/** The fields of a tier that not every server has. */
export type Setting = keyof Behaviour | 'policy' | 'admission';

/** One cache server: what can be set, and the rules that cannot. */
export interface Server {
  readonly name: string;
  readonly settings: readonly Setting[];
  readonly defaults: Behaviour;

  /** An object takes its body and `overhead`, rounded up to whole blocks. 0 does not round. */
  readonly overhead: number;
  readonly blockSize: number;
  /** A hit moves an object in the LRU at most this often. */
  readonly moveInterval: number;
  /** With `evictEvery`: the evictions in one go, and the pause before more. */
  readonly evictionBatch: { readonly objects: number; readonly pause: number };
  /** Whether a count for `minUses` is lost once it is as old as the objects being evicted. */
  readonly evictsCounts: boolean;

  /** Whether lifetimes are judged by a clock of whole seconds. */
  readonly wholeSeconds: boolean;
  /** Whether it takes the Age of a response from its lifetime. */
  readonly readsAge: boolean;
  /** The Age that it sends: its own, that in whole seconds, or the one that it received. */
  readonly sendsAge: 'exact' | 'whole' | 'received';
  /** Whether it stores a response that has no lifetime left. */
  readonly storesExpired: boolean;
  /** Whether an object is dropped when its grace ends, and so cannot be revalidated later. */
  readonly dropsExpired: boolean;

  /**
   * Set where `collapse` is a lock on absent objects, at which waiters look every `poll` seconds
   * until `timeout`. Otherwise waiters share the response, for expired objects too.
   */
  readonly lock?: { readonly poll: number; readonly timeout: number };
  /** Whether its log gives the status of a request's first slice only. */
  readonly logsFirstSlice: boolean;
}

/** The space that a body takes in a server's cache. */
export function storedBytes({ overhead, blockSize }: Server, bytes: number): number {
  return blockSize ? Math.ceil((bytes + overhead) / blockSize) * blockSize : bytes + overhead;
}
