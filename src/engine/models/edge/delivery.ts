import { LOCAL, ORIGIN } from '../../network/latency.js';
import { NONE } from '../../structures/index-list.js';
import type { Cluster } from './cluster.js';
import type { Cutting } from './cutting.js';
import type { Assignment } from './directory.js';
import { Locator } from './locator.js';
import type { Leg, Stream } from './stream.js';

/** Takes and gives back the links and disks that the present segment of a stream needs. */
export class Delivery {
  private readonly locator: Locator;

  constructor(
    private readonly cluster: Cluster,
    private readonly cutting: Cutting,
    private readonly assignment: Assignment,
  ) {
    this.locator = new Locator(cluster, assignment);
  }

  /** Finds and takes room for every layer up to `quality`; or takes none, and notes the obstacle. */
  reserve(stream: Stream, quality: number): boolean {
    const { cutting } = this;
    const { video, position, home, legs, encoding } = stream;
    const { accessLink } = this.cluster.proxies[home];
    const segment = cutting.segmentOf(video, position);
    for (stream.legCount = 0; stream.legCount < quality; stream.legCount++) {
      const leg = legs[stream.legCount];
      leg.layer = encoding.layers[stream.legCount];
      leg.share = leg.layer.meanRate / encoding.rate;
      leg.piece = cutting.pieceOf(video, position, stream.legCount);
      const hasAccess = accessLink.fits(leg.layer.rate, true);
      if (!hasAccess || !this.locator.route(leg, segment, home)) {
        stream.obstacle = hasAccess ? leg.obstacle : 'accessLink';
        this.release(stream);
        return false;
      }
      this.takeLeg(stream, leg);
    }
    return true;
  }

  /** Takes the room of the legs as they stand, which was theirs a moment ago. */
  retake(stream: Stream): void {
    for (let i = 0; i < stream.legCount; i++) this.takeLeg(stream, stream.legs[i]);
  }

  release(stream: Stream): void {
    for (let i = 0; i < stream.legCount; i++) this.releaseLeg(stream, stream.legs[i]);
  }

  /** Tells the caches of a segment that is about to play. Returns the bytes that they will write. */
  commit(stream: Stream): number {
    const { proxies } = this.cluster;
    const { legs, legCount, home } = stream;
    this.countLoad(stream, true);
    // Hits go first, so that writing one layer does not evict another that is about to be read.
    for (let i = 0; i < legCount; i++) {
      const { piece, readGroup } = legs[i];
      if (readGroup !== NONE) proxies[senderOf(legs[i], home)].store.noteHit(piece, readGroup);
    }
    // The start of a resumed segment has gone by, so it cannot be stored.
    if (stream.isResumed) return 0;
    const segment = this.cutting.segmentOf(stream.video, stream.position);
    let written = 0;
    for (let i = 0; i < legCount; i++) {
      const leg = legs[i];
      const keeper = this.keeperOf(leg, segment, home);
      if (keeper === NONE) continue;
      const { store } = proxies[keeper];
      const bytes = (stream.segmentEnd - stream.from) * leg.share;
      leg.writeGroup = store.offer(leg.piece, bytes, leg.layer.blocks);
      if (leg.writeGroup === NONE) continue;
      leg.writer = keeper;
      store.open(leg.piece, leg.writeGroup, leg.layer.blocks);
      written += bytes;
    }
    return written;
  }

  /** Ends what `commit` began, and gives the room back. */
  finish(stream: Stream): void {
    if (stream.state === 'playing') this.countLoad(stream, false);
    this.release(stream);
  }

  /**
   * For a finished stream whose viewer has stopped within a segment: takes again what is needed to
   * write the rest of it. False if nothing was being written.
   */
  keepFilling(stream: Stream): boolean {
    const { legs } = stream;
    let count = 0;
    for (let i = 0; i < stream.legCount; i++) {
      const leg = legs[i];
      if (leg.writer === NONE) continue;
      if (leg.writer === leg.peer) leg.peer = NONE;
      legs[i] = legs[count];
      legs[count++] = leg;
    }
    stream.legCount = count;
    stream.state = 'filling';
    this.retake(stream);
    return count > 0;
  }

  /** Whether every proxy and disk that the stream uses is still working. */
  isIntact({ state, home, legs, legCount }: Stream): boolean {
    const { cluster } = this;
    const works = (proxy: number, group: number): boolean =>
      cluster.isUp(proxy) &&
      (group === NONE || cluster.proxies[proxy].disks?.isWorking(group) !== false);
    if (state === 'playing' && !cluster.isUp(home)) return false;
    return legs.slice(0, legCount).every(({ peer, readGroup, writer, writeGroup }) => {
      const sender = peer === NONE && readGroup !== NONE ? home : peer;
      return (
        (sender === NONE || works(sender, readGroup)) &&
        (writer === NONE || works(writer, writeGroup))
      );
    });
  }

  /** Whether a layer of one of the stream's segments is in the cluster, within its reach. */
  isCached({ video, home }: Stream, position: number, layer: number): boolean {
    const { cutting } = this;
    const piece = cutting.pieceOf(video, position, layer);
    return piece !== NONE && this.locator.isCached(piece, cutting.segmentOf(video, position), home);
  }

  /** A stream counts towards the load of its home, and of each peer that sends it a layer. */
  private countLoad({ home, legs, legCount }: Stream, opens: boolean): void {
    const { load } = this.cluster.peers;
    if (opens) load.open(home);
    else load.close(home);
    for (let i = 0; i < legCount; i++) {
      const { peer } = legs[i];
      if (peer === NONE) continue;
      if (opens) load.open(peer);
      else load.close(peer);
    }
  }

  /** The proxy that should store a piece as it passes, or NONE. */
  private keeperOf({ piece, source, peer }: Leg, segment: number, home: number): number {
    if (piece === NONE || source === LOCAL) return NONE;
    if (source === ORIGIN && peer !== NONE) return peer;
    return this.assignment.has(segment, home) ? home : NONE;
  }

  private takeLeg({ home, state }: Stream, leg: Leg): void {
    const { proxies, originLink } = this.cluster;
    const { peer, readGroup, writer } = leg;
    const { rate, blocks } = leg.layer;
    if (state !== 'filling') proxies[home].accessLink.take(rate);
    if (leg.source === ORIGIN) originLink.take(rate);
    if (peer !== NONE) {
      proxies[peer].toPeers.take(rate);
      proxies[home].fromPeers.take(rate);
    }
    if (readGroup !== NONE) proxies[senderOf(leg, home)].store.open(leg.piece, readGroup, blocks);
    if (writer !== NONE) proxies[writer].store.open(leg.piece, leg.writeGroup, blocks);
  }

  private releaseLeg({ home, state }: Stream, leg: Leg): void {
    const { proxies, originLink } = this.cluster;
    const { peer, readGroup, writer } = leg;
    const { rate, blocks } = leg.layer;
    if (state !== 'filling') proxies[home].accessLink.release(rate);
    if (leg.source === ORIGIN) originLink.release(rate);
    if (peer !== NONE) {
      proxies[peer].toPeers.release(rate);
      proxies[home].fromPeers.release(rate);
    }
    if (readGroup !== NONE) proxies[senderOf(leg, home)].store.close(leg.piece, readGroup, blocks);
    if (writer !== NONE) proxies[writer].store.close(leg.piece, leg.writeGroup, blocks);
  }
}

/** The proxy that reads a cached piece. */
const senderOf = ({ peer }: Leg, home: number): number => (peer === NONE ? home : peer);
