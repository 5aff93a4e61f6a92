import { LOCAL, ORIGIN, REMOTE } from '../../network/latency.js';
import { NONE } from '../../structures/index-list.js';
import type { Cluster } from './cluster.js';
import type { Assignment } from './directory.js';
import type { Leg } from './stream.js';

/** Finds the nearest source of a piece that has room for it. It takes nothing. */
export class Locator {
  /** What is being looked for. The tests of a peer read it from here, so that none is made anew. */
  private leg!: Leg;
  private piece = NONE;
  private home = NONE;

  constructor(
    private readonly cluster: Cluster,
    private readonly assignment: Assignment,
  ) {}

  /** Fills in the way of a leg that has its layer and piece. False if there is none. */
  route(leg: Leg, segment: number, home: number): boolean {
    const { cluster, assignment } = this;
    this.leg = leg;
    this.piece = leg.piece;
    this.home = home;
    leg.peer = leg.readGroup = leg.writer = leg.writeGroup = NONE;
    leg.obstacle = 'originLink';
    const isCacheable = leg.piece !== NONE;
    if (isCacheable && (this.fromHome(leg) || this.fromPeer(leg, segment))) return true;
    if (!cluster.originLink.fits(leg.layer.rate, true)) return false;
    leg.source = ORIGIN;
    // What nobody has passes through a peer that should keep it.
    if (isCacheable && leg.obstacle === 'originLink' && !assignment.has(segment, home)) {
      leg.peer = cluster.peers.find(assignment, segment, this.isInReach);
    }
    return true;
  }

  /** Whether the home or one of its peers holds the piece, however busy they are. */
  isCached(piece: number, segment: number, home: number): boolean {
    this.piece = piece;
    return (
      this.holds(home) || this.cluster.peers.find(this.assignment, segment, this.holds) !== NONE
    );
  }

  private fromHome(leg: Leg): boolean {
    const { store } = this.cluster.proxies[this.home];
    leg.source = LOCAL;
    leg.readGroup = store.reader(leg.piece, leg.layer.blocks);
    if (leg.readGroup !== NONE) return true;
    if (store.holds(leg.piece)) leg.obstacle = 'disk';
    return false;
  }

  private fromPeer(leg: Leg, segment: number): boolean {
    const { peers, proxies } = this.cluster;
    leg.peer = peers.find(this.assignment, segment, this.canSend);
    if (leg.peer === NONE) return false;
    leg.source = REMOTE;
    leg.readGroup = proxies[leg.peer].store.reader(leg.piece, leg.layer.blocks);
    return true;
  }

  private readonly holds = (proxy: number): boolean =>
    this.cluster.proxies[proxy].store.holds(this.piece);

  private readonly isInReach = (peer: number): boolean => {
    const { proxies } = this.cluster;
    const { rate } = this.leg.layer;
    return proxies[peer].toPeers.fits(rate, true) && proxies[this.home].fromPeers.fits(rate, true);
  };

  /** Notes on the leg why a peer that holds the piece cannot. */
  private readonly canSend = (peer: number): boolean => {
    const { leg } = this;
    if (peer === this.home || !this.holds(peer)) return false;
    if (!this.isInReach(peer)) leg.obstacle = 'peerLink';
    else if (this.cluster.proxies[peer].store.reader(leg.piece, leg.layer.blocks) === NONE)
      leg.obstacle = 'disk';
    else return true;
    return false;
  };
}
