import { mixBits, type Random } from '../core/random.js';
import type { NumberColumn } from '../core/trace.js';
import { NONE } from '../structures/index-list.js';
import type { Peers } from './peers.js';

export type Routing = 'client' | 'hash' | 'least-loaded';

/** Gives each viewer a home: the proxy that it talks to for as long as that stays up. */
export class Router {
  private readonly homes: Random;
  private readonly moves: Random;
  private readonly proxyKeys: Int32Array;

  constructor(
    readonly routing: Routing,
    private readonly peers: Peers,
    private readonly edges: NumberColumn | undefined,
    random: Random,
  ) {
    this.homes = random.stream('homes');
    this.moves = random.stream('moves');
    const keys = random.stream('hash');
    this.proxyKeys = new Int32Array(peers.count).map(() => keys.below(2 ** 32));
  }

  /** The proxy that a new viewer tries first, which may be down; NONE if it is left to `choose`. */
  firstChoice(row: number): number {
    if (this.routing !== 'client') return NONE;
    const edge = this.edges?.[row];
    return edge ? (edge - 1) % this.peers.count : this.homes.below(this.peers.count);
  }

  /** A home among the proxies that are up; NONE if none is. */
  choose(video: number): number {
    const { load, schedule } = this.peers;
    const { live } = schedule;
    if (live.length === 0) return NONE;
    if (this.routing === 'client') return live[this.moves.below(live.length)];
    return this.routing === 'hash' ? this.byHash(video, live) : load.leastLoaded(live, live.length);
  }

  /** Rendezvous hashing, under which a failure moves only the videos of the failed proxy. */
  private byHash(video: number, live: Int32Array): number {
    const key = mixBits(video);
    let best = live[0];
    let highest = mixBits(key ^ this.proxyKeys[best]);
    for (let i = 1; i < live.length; i++) {
      const score = mixBits(key ^ this.proxyKeys[live[i]]);
      // Arithmetic in place of a branch, which the processor could not predict.
      const wins = -Number(score > highest);
      best ^= (best ^ live[i]) & wins;
      highest ^= (highest ^ score) & wins;
    }
    return best;
  }
}
