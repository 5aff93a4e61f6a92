import type { FailureSchedule } from '../core/failures.js';
import { mixBits, type Random } from '../core/random.js';
import { NONE } from '../structures/index-list.js';
import type { Exchange } from './exchange.js';
import type { Routing } from './settings.js';

/** Hashes before the live caches are simply counted off, which is only for a tier nearly all down. */
const MAX_PROBES = 32;

/** Chooses a tier's cache for each request. A failure moves only the failed cache's share. */
export class Router {
  private readonly salt: number;

  constructor(
    private readonly routing: Routing,
    private readonly caches: number,
    private readonly schedule: FailureSchedule,
    private readonly random: Random,
  ) {
    this.salt = random.below(2 ** 30);
  }

  /** NONE if no cache is up. */
  route({ client, file }: Exchange): number {
    const { routing, caches, schedule } = this;
    const { live } = schedule;
    if (live.length <= 1) return live.length === 1 ? live[0] : NONE;
    if (routing === 'random') return live[this.random.below(live.length)];

    let hash = mixBits((routing === 'client' ? client : file) ^ this.salt);
    let cache = routing === 'client' ? client % caches : (hash >>> 1) % caches;
    for (let probe = 0; !schedule.isUp(cache); probe++) {
      hash = mixBits(hash + probe + 1);
      cache = probe < MAX_PROBES ? (hash >>> 1) % caches : live[(hash >>> 1) % live.length];
    }
    return cache;
  }
}
