import { NONE } from '../../structures/index-list.js';
import { mixBits, type Random } from '../../core/random.js';
import type { NumberColumn } from '../../core/trace.js';
import type { Cluster } from './cluster.js';
import type { EdgeParams } from './params.js';
import type { Stream } from './stream.js';

/** Gives each viewer a home: the proxy that it talks to for as long as that stays up. */
export class Router {
  private readonly homes: Random;
  private readonly moves: Random;
  private readonly proxyKeys: Int32Array;

  constructor(
    private readonly routing: EdgeParams['routing'],
    private readonly cluster: Cluster,
    private readonly edges: NumberColumn | undefined,
    random: Random,
  ) {
    this.homes = random.stream('homes');
    this.moves = random.stream('moves');
    const keys = random.stream('hash');
    this.proxyKeys = new Int32Array(cluster.proxies.length).map(() => keys.below(2 ** 32));
  }

  /** The proxy that a new viewer tries first, which may be down; NONE if `rehome` chooses. */
  firstChoice(row: number): number {
    if (this.routing !== 'client') return NONE;
    const { length } = this.cluster.proxies;
    const edge = this.edges?.[row];
    return edge ? (edge - 1) % length : this.homes.below(length);
  }

  /** Whether the viewer would start at whichever proxy has room first. */
  isUnbound({ hasStarted }: Stream): boolean {
    return this.routing === 'least-loaded' && !hasStarted;
  }

  /** Moves a viewer whose home is not up. False if no proxy is. */
  rehome(stream: Stream): boolean {
    const { cluster } = this;
    if (stream.home !== NONE && cluster.isUp(stream.home) && !this.isUnbound(stream)) return true;
    const { live } = cluster;
    if (live.length === 0) return false;
    if (this.routing === 'client') stream.home = live[this.moves.below(live.length)];
    else if (this.routing === 'hash') stream.home = this.byHash(stream.video, live);
    else stream.home = cluster.load.leastLoaded(live, live.length);
    return true;
  }

  /** Rendezvous hashing, under which a failure moves only the videos of the failed proxy. */
  private byHash(video: number, live: Int32Array): number {
    const key = mixBits(video);
    let best = NONE;
    let highest = -Infinity;
    for (let i = 0; i < live.length; i++) {
      const score = mixBits(key ^ this.proxyKeys[live[i]]);
      if (score <= highest) continue;
      best = live[i];
      highest = score;
    }
    return best;
  }
}
