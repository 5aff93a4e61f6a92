import { EventQueue } from '../../structures/event-queue.js';
import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { LinkGate, type Admission, type GatedStreams } from '../../network/link-gate.js';
import type { GateOptions, Loss } from '../../network/link-gate.js';
import type { Cluster } from './cluster.js';
import type { Cutting } from './cutting.js';
import type { Delivery } from './delivery.js';
import type { Demand } from './demand.js';
import type { Meter } from './meter.js';
import type { Router } from './router.js';
import type { Startup } from './startup.js';
import { StreamPool, type Clock, type Stream } from './stream.js';

/** Each proxy has two lines besides these: for its access link, and for busy disks and peers. */
const [ORIGIN_LINE, OUTAGE_LINE, ANY_PROXY_LINE] = [-1, -2, -3];

export interface Parts {
  readonly clock: Clock;
  readonly demand: Demand;
  readonly cutting: Cutting;
  readonly cluster: Cluster;
  readonly router: Router;
  readonly delivery: Delivery;
  readonly startup: Startup;
  readonly meter: Meter;
}

/**
 * The life of each viewer: it asks for a segment, plays it, and asks for the next. Whenever there is
 * no room, the gate decides what becomes of it. To the gate, a request is the id of a stream.
 */
export class Simulation implements GatedStreams {
  private readonly pool: StreamPool;
  private readonly gate: LinkGate;
  /** The stream whose present stretch ends at each time. */
  private readonly endings = new EventQueue();

  constructor(
    private readonly parts: Parts,
    options: GateOptions,
    random: Random,
  ) {
    this.pool = new StreamPool(parts.demand.catalogue.maxLayers);
    this.gate = new LinkGate(this, options, random);
  }

  /** Plays until the last viewer has left. */
  run(): void {
    const { clock, demand, cluster } = this.parts;
    const { times } = demand;
    for (let row = 0; row < times.length; row++) {
      this.advanceTo(times[row]);
      clock.now = times[row];
      this.arrive(row);
    }
    this.advanceTo(Number.MAX_VALUE);
    for (const { store } of cluster.proxies) store.disks?.settle();
  }

  fits(id: number, quality: number): boolean {
    const stream = this.pool.streams[id];
    const fits = this.reserve(stream, quality);
    if (fits) this.parts.delivery.release(stream);
    return fits;
  }

  fitsWhenIdle(id: number, quality: number): boolean {
    const { proxies, originLink } = this.parts.cluster;
    const { obstacle, home, encoding } = this.pool.streams[id];
    if (obstacle === 'outage') return true;
    let rate = 0;
    for (let layer = 0; layer < quality; layer++) rate += encoding.layers[layer].rate;
    return (
      proxies[home].accessLink.fitsWhenIdle(rate, true) &&
      originLink.fitsWhenIdle(this.linkRate(id, quality), true)
    );
  }

  lineOf(id: number): number {
    const stream = this.pool.streams[id];
    const { obstacle, home } = stream;
    if (obstacle === 'outage') return OUTAGE_LINE;
    if (obstacle === 'originLink') return ORIGIN_LINE;
    if (this.parts.router.isUnbound(stream)) return ANY_PROXY_LINE;
    return obstacle === 'accessLink' ? 2 * home : 2 * home + 1;
  }

  linkRate(id: number, quality: number): number {
    const stream = this.pool.streams[id];
    const isOutage = stream.obstacle === 'outage';
    let rate = 0;
    for (let layer = 0; layer < quality; layer++) {
      if (!isOutage && this.parts.delivery.isCached(stream, stream.position, layer)) continue;
      rate += stream.encoding.layers[layer].rate;
    }
    return rate;
  }

  price(id: number, quality: number): number {
    return this.pool.streams[id].encoding.priceAt(quality);
  }

  /** The gate calls this straight after `fits`, whose legs still stand. */
  start(id: number, quality: number, _now: number, admission: Admission): void {
    const stream = this.pool.streams[id];
    stream.quality = quality;
    if (admission === 'queued') stream.hasQueued = true;
    this.parts.delivery.retake(stream);
    this.play(stream);
  }

  lose(id: number, loss: Loss): void {
    const stream = this.pool.streams[id];
    this.parts.meter.lose(stream, loss, this.parts.clock.now);
    this.pool.release(stream);
  }

  /** Lets all happen that is due up to and including `time`. */
  private advanceTo(time: number): void {
    const { endings, gate } = this;
    const { clock, cluster } = this.parts;
    for (;;) {
      const now = Math.min(endings.nextTime, gate.nextAbandonment, cluster.nextChange);
      if (now > time) return;
      clock.now = now;
      if (now === endings.nextTime) this.endStretch(this.pool.streams[endings.pop()]);
      else if (now === cluster.nextChange) this.applyFailures();
      else gate.abandonNext();
      gate.serveWaiting(now);
    }
  }

  private arrive(row: number): void {
    const { clock, demand, cutting, router, meter } = this.parts;
    const stream = this.pool.take();
    const video = demand.objects[row];
    stream.row = row;
    stream.video = video;
    stream.encoding = demand.catalogue.encodingOf(video);
    stream.extent = demand.extents[row];
    stream.lastPosition = cutting.segmentsUpTo(video, stream.extent) - 1;
    stream.askedQuality = stream.quality = demand.qualities?.[row] ?? 1;
    stream.home = router.firstChoice(row);
    stream.hasStarted = stream.hasQueued = false;
    stream.to = 0;
    meter.arrive(stream, clock.now);
    this.askForSegment(stream, 0);
  }

  private askForSegment(stream: Stream, position: number): void {
    const { clock, cutting, meter } = this.parts;
    stream.position = position;
    stream.isResumed = false;
    stream.segmentEnd = cutting.endOf(stream.video, position, stream.extent);
    meter.ask(stream, clock.now);
    this.seekRoom(stream);
  }

  /** A stream that goes on from a segment comes here before those who wait, and keeps its place. */
  private seekRoom(stream: Stream): void {
    const { now } = this.parts.clock;
    stream.state = 'waiting';
    stream.from = stream.to;
    stream.since = now;
    if (this.reserve(stream, stream.quality)) this.play(stream);
    else this.gate.arrive(stream.id, stream.quality, now);
  }

  private reserve(stream: Stream, quality: number): boolean {
    if (this.parts.router.rehome(stream)) return this.parts.delivery.reserve(stream, quality);
    stream.obstacle = 'outage';
    return false;
  }

  private play(stream: Stream): void {
    const { clock, delivery, startup, meter } = this.parts;
    const { now } = clock;
    if (!stream.hasStarted) {
      stream.startedAt = now;
      meter.start(stream, startup.delay(stream, now), now);
    }
    meter.play(stream, delivery.commit(stream), now);
    stream.hasStarted = true;
    stream.state = 'playing';
    const isLast = stream.position === stream.lastPosition;
    this.sendUpTo(stream, isLast ? stream.extent : stream.segmentEnd);
  }

  private sendUpTo(stream: Stream, place: number): void {
    const { now } = this.parts.clock;
    stream.to = place;
    stream.since = now;
    const seconds = ((place - stream.from) * BITS_PER_BYTE) / stream.encoding.rate;
    this.endings.push(now + seconds, stream.id);
  }

  private endStretch(stream: Stream): void {
    const { clock, delivery, meter } = this.parts;
    if (stream.state === 'cut') return this.pool.release(stream);
    meter.carry(stream, clock.now);
    delivery.finish(stream);
    if (stream.state === 'filling') return this.pool.release(stream);
    if (stream.position < stream.lastPosition) {
      return this.askForSegment(stream, stream.position + 1);
    }
    meter.finish(stream, clock.now);
    stream.from = stream.to;
    const fills = stream.from < stream.segmentEnd && delivery.keepFilling(stream);
    if (fills) this.sendUpTo(stream, stream.segmentEnd);
    else this.pool.release(stream);
  }

  /** Cuts the streams that a failure hits. Each viewer then tries to go on from where it is. */
  private applyFailures(): void {
    const { clock, cluster, delivery, meter } = this.parts;
    cluster.advance(clock.now);
    const hit = this.pool.streams.filter(
      (stream) =>
        (stream.state === 'playing' || stream.state === 'filling') && !delivery.isIntact(stream),
    );
    const viewers: Stream[] = [];
    for (const stream of hit) {
      const played = ((clock.now - stream.since) * stream.encoding.rate) / BITS_PER_BYTE;
      stream.to = Math.min(stream.to, stream.from + played);
      meter.carry(stream, clock.now);
      delivery.finish(stream);
      if (stream.state === 'playing') viewers.push(this.pool.successorOf(stream));
      stream.state = 'cut';
    }
    for (const viewer of viewers) this.seekRoom(viewer);
  }
}
