import { NONE } from '../../structures/index-list.js';
import { LOCAL, ORIGIN, REMOTE } from '../../network/latency.js';
import type { Cluster } from './cluster.js';
import type { Directory } from './directory.js';
import type { Leg } from './stream.js';

/** Finds the nearest source of a piece that has room for it. It takes nothing. */
export class Locator {
  private readonly candidates: Int32Array;

  constructor(
    private readonly cluster: Cluster,
    private readonly directory: Directory,
  ) {
    this.candidates = new Int32Array(cluster.proxies.length);
  }

  /** Fills in the way of a leg that has its layer and piece. False if there is none. */
  route(leg: Leg, segment: number, home: number): boolean {
    leg.peer = leg.readGroup = leg.writer = leg.writeGroup = NONE;
    leg.obstacle = 'originLink';
    const isCacheable = leg.piece !== NONE;
    if (isCacheable && (this.fromHome(leg, home) || this.fromPeer(leg, segment, home))) return true;
    if (!this.cluster.originLink.fits(leg.layer.rate, true)) return false;
    leg.source = ORIGIN;
    if (isCacheable && leg.obstacle === 'originLink' && !this.directory.belongsAt(segment, home)) {
      leg.peer = this.relay(leg, segment, home);
    }
    return true;
  }

  /** Whether the home or one of its peers holds the piece, however busy they are. */
  isCached(piece: number, segment: number, home: number): boolean {
    const { proxies } = this.cluster;
    if (proxies[home].store.holder(piece) !== NONE) return true;
    for (let i = this.listPeers(segment, home) - 1; i >= 0; i--) {
      if (proxies[this.candidates[i]].store.holder(piece) !== NONE) return true;
    }
    return false;
  }

  private fromHome(leg: Leg, home: number): boolean {
    const { store } = this.cluster.proxies[home];
    leg.source = LOCAL;
    leg.readGroup = store.reader(leg.piece, leg.layer.blocks);
    if (leg.readGroup !== NONE) return true;
    if (store.holder(leg.piece) !== NONE) leg.obstacle = 'disk';
    return false;
  }

  private fromPeer(leg: Leg, segment: number, home: number): boolean {
    const { candidates, cluster } = this;
    const { piece, layer } = leg;
    const peers = this.listPeers(segment, home);
    let count = 0;
    for (let i = 0; i < peers; i++) {
      const peer = candidates[i];
      const { store } = cluster.proxies[peer];
      if (store.holder(piece) === NONE) continue;
      if (!this.linksFit(peer, home, layer.rate)) leg.obstacle = 'peerLink';
      else if (store.reader(piece, layer.blocks) === NONE) leg.obstacle = 'disk';
      else candidates[count++] = peer;
    }
    if (count === 0) return false;
    leg.source = REMOTE;
    leg.peer = cluster.load.leastLoaded(candidates, count);
    leg.readGroup = cluster.proxies[leg.peer].store.reader(piece, layer.blocks);
    return true;
  }

  /** A peer that should keep a piece which nobody has, and can pass it on; NONE if there is none. */
  private relay({ layer }: Leg, segment: number, home: number): number {
    const { candidates } = this;
    const peers = this.listPeers(segment, home);
    let count = 0;
    for (let i = 0; i < peers; i++) {
      if (this.linksFit(candidates[i], home, layer.rate)) candidates[count++] = candidates[i];
    }
    return count === 0 ? NONE : this.cluster.load.leastLoaded(candidates, count);
  }

  /** Writes the other live proxies that may hold the segment to `candidates`; returns how many. */
  private listPeers(segment: number, home: number): number {
    const { candidates, cluster } = this;
    const keepers = this.directory.keepers(segment, candidates);
    let count = 0;
    for (let i = 0; i < keepers; i++) {
      const proxy = candidates[i];
      if (proxy !== home && cluster.isUp(proxy)) candidates[count++] = proxy;
    }
    return count;
  }

  private linksFit(sender: number, receiver: number, rate: number): boolean {
    const { proxies } = this.cluster;
    return proxies[sender].toPeers.fits(rate, true) && proxies[receiver].fromPeers.fits(rate, true);
  }
}
