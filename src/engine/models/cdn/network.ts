import { ExchangePool, type Upstream } from '../../http/exchange.js';
import { Hop } from '../../http/hop.js';
import { OutOfRoom } from '../../http/http-cache.js';
import { Origin, type OriginListener } from '../../http/origin.js';
import type { TierSettings, World } from '../../http/settings.js';
import { Tier } from '../../http/tier.js';
import type { Agenda } from '../../structures/agenda.js';

/** A cache is always ready for this many slices, which costs next to nothing. */
const LEAST_ROOM = 4096;

export interface NetworkPlan {
  readonly tiers: readonly TierSettings[];
  readonly world: Omit<World, 'agenda' | 'pool'>;
  readonly fetchTime: number;
  readonly originLink?: number;
  /** About how many requests the viewers will make. */
  readonly requests: number;
  /** The share of them that each edge will get, where that is known to be uneven. */
  readonly edgeShares?: ArrayLike<number>;
}

/**
 * A cache's arrays have a fixed length. Were each long enough for the whole catalogue, memory would
 * be objects times caches. So each gets its likely share times some slack, and a run in which one
 * needs more starts again with more. The slack changes no result.
 */
export function withEnoughRoom<T>(play: (slack: number) => T): T {
  for (let slack = 1.5; ; slack *= 4) {
    try {
      return play(slack);
    } catch (error) {
      if (!(error instanceof OutOfRoom)) throw error;
    }
  }
}

/** The tiers, from the viewer inwards, each joined to the next and the last to the origin. */
export function buildTiers(
  plan: NetworkPlan,
  agenda: Agenda,
  listener: OriginListener,
  slack: number,
): Tier[] {
  const { content, random, copiesDown, clockPhase, sampleRate } = plan.world;
  const pool = new ExchangePool(agenda);
  const world: World = { agenda, pool, content, random, copiesDown, clockPhase, sampleRate };
  const hop = new Hop(world.agenda, plan.fetchTime, plan.originLink);
  let upstream: Upstream = new Origin(world.content, hop, listener);
  const tiers: Tier[] = [];
  for (const tier of plan.tiers.toReversed()) {
    const roomOf = (cache: number, slices: number): number => {
      if (tier.caches === 1) return slices;
      const share = (tier.name === 'edge' && plan.edgeShares?.[cache]) || 1 / tier.caches;
      const slicesEach = slices / world.content.sizes.length;
      const asked = tier.routing === 'hash' ? slices : plan.requests * slicesEach;
      return LEAST_ROOM + Math.ceil(slack * share * asked);
    };
    tiers.unshift((upstream = new Tier(tier, world, upstream, roomOf)));
  }
  return tiers;
}

/**
 * A number whose remainder is a client's cache: its logged edge, counted from 1, or else as `who`
 * falls. The rest of the number tells clients apart, so that those of a failed cache spread out.
 */
export function clientNumber(who: number, edge: number, caches: number): number {
  return edge > 0 ? who - (who % caches) + ((edge - 1) % caches) : who;
}
