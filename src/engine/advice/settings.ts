/** The parameters of `cdn` that the advice fits or changes, as they are written in a scenario. */

export type Rule = {
  readonly match: string;
  readonly maxAge?: number | 'endless';
  readonly changes?: boolean;
};

export type LongerLifetime = { readonly match: string; readonly maxAge: number };

export type Tier = {
  readonly server: string;
  readonly caches?: number;
  readonly routing?: 'client' | 'hash';
  readonly cacheSize?: number;
  readonly policy?: string;
  readonly inactive?: number;
  readonly minUses?: number;
  readonly collapse?: boolean;
  readonly useStale?: boolean;
  readonly grace?: number;
  readonly revalidate?: boolean;
  readonly sliceSize?: number;
  readonly evictEvery?: number;
};

export type Origin = {
  readonly fetchTime?: number;
  readonly maxAge?: number;
  readonly rules?: readonly Rule[];
};

export type CacheKey = { readonly dropParams: string[]; readonly dropPath: number[] };

export type Settings = {
  readonly cacheKey?: CacheKey;
  readonly origin: Origin;
  readonly edge: Tier;
  readonly shield?: Tier;
};

export function withEdge(settings: Settings, change: Partial<Tier>): Settings {
  return { ...settings, edge: { ...settings.edge, ...change } };
}

export function withOrigin(settings: Settings, change: Origin): Settings {
  return { ...settings, origin: { ...settings.origin, ...change } };
}

/** The bytes of all caches together; null where one is not limited. */
export function spaceOf({ edge, shield }: Settings): number | null {
  const bytesOf = ({ caches = 1, cacheSize = Infinity }: Tier): number => caches * cacheSize;
  const space = bytesOf(edge) + (shield ? bytesOf(shield) : 0);
  return space < Infinity ? space : null;
}

/** A round time that is longer than a log, and so as good as endless in it. */
export function outlasting(seconds: number): number {
  const days = seconds / 86_400;
  return 86_400 * ([1, 7, 30].find((round) => round > days) ?? 365 * Math.ceil(days / 364));
}
