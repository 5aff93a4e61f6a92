import { withEdge, type Settings } from '../settings.js';
import { rounded } from './ladder.js';

/** A way to run the caches, at any size. */
export interface Design {
  readonly settings: Settings;
  /** The share of all space that goes to a shield, which is otherwise set as the edge is. */
  readonly shieldShare?: number;
}

export function sized({ settings, shieldShare = 0 }: Design, space: number): Settings {
  const { caches = 1, routing, ...shared } = settings.edge;
  const edge = withEdge(settings, { cacheSize: rounded((space * (1 - shieldShare)) / caches) });
  if (shieldShare === 0) return edge;
  return {
    ...edge,
    shield: { ...shared, minUses: undefined, cacheSize: rounded(space * shieldShare) },
  };
}
