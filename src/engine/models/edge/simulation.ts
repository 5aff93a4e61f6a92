import { BITS_PER_BYTE } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import {
  LinkGate,
  type Admission,
  type GatedStreams,
  type GateOptions,
  type Loss,
} from '../../network/link-gate.js';
import type { Router } from '../../network/router.js';
import type { Process, Scheduler } from '../../simulation/scheduler.js';
import { NONE } from '../../structures/index-list.js';
import type { Viewers } from '../../workload/viewers.js';
import type { Cluster } from './cluster.js';
import type { Cutting } from './cutting.js';
import type { Delivery } from './delivery.js';
import type { Method } from './methods.js';
import type { Recorder } from './recorder.js';
import type { Startup } from './startup.js';
import { StreamPool, type Stream } from './stream.js';

/** Each proxy has two lines besides these: for its access link, and for busy disks and peers. */
const [ORIGIN_LINE, OUTAGE_LINE, ANY_PROXY_LINE] = [-1, -2, -3];

export interface Parts {
  readonly scheduler: Scheduler;
  readonly viewers: Viewers;
  readonly cutting: Cutting;
  readonly method: Method;
  readonly cluster: Cluster;
  readonly router: Router;
  readonly delivery: Delivery;
  readonly startup: Startup;
  readonly recorder: Recorder;
}

/**
 * The life of each viewer: it asks for a segment, plays it, and asks for the next. Whenever there is
 * no room, the gate decides what becomes of it. A request to the gate, and an event, is a stream's id.
 */
export class Simulation implements Process, GatedStreams {
  private readonly pool: StreamPool;
  private readonly gate: LinkGate;

  constructor(
    private readonly parts: Parts,
    options: GateOptions,
    random: Random,
  ) {
    this.pool = new StreamPool(parts.cutting.catalogue.maxLayers);
    this.gate = new LinkGate(this, options, random);
  }

  /** Plays until the last viewer has left. */
  run(): void {
    const { scheduler, viewers, cluster } = this.parts;
    const failures = {
      nextTime: cluster.nextChange,
      ring: (now: number): void => {
        this.applyFailures(now);
        failures.nextTime = cluster.nextChange;
      },
    };
    scheduler.run(viewers.times, this, [failures, this.gate]);
    for (const { disks } of cluster.proxies) disks?.settle();
  }

  arrive(row: number, now: number): void {
    const { viewers, cutting, method, router, recorder } = this.parts;
    const stream = this.pool.take();
    const video = viewers.objects[row];
    stream.row = row;
    stream.video = video;
    stream.encoding = cutting.catalogue.encodingOf(video);
    stream.extent = viewers.extentOf(row);
    stream.lastPosition = cutting.segmentsUpTo(video, stream.extent) - 1;
    stream.askedQuality = stream.quality = viewers.qualityOf(row);
    stream.home = router.firstChoice(row);
    stream.hasStarted = stream.hasQueued = false;
    stream.to = 0;
    method.noteViewer?.(video, stream.quality);
    recorder.arrive(stream, now);
    this.askForSegment(stream, 0, now);
  }

  /** A stream's present stretch ends. */
  wake(id: number, now: number): void {
    this.endStretch(this.pool.streams[id], now);
    this.gate.serveWaiting(now);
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
    if (this.isUnbound(stream)) return ANY_PROXY_LINE;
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
  start(id: number, quality: number, now: number, admission: Admission): void {
    const stream = this.pool.streams[id];
    stream.quality = quality;
    if (admission === 'queued') stream.hasQueued = true;
    this.parts.delivery.retake(stream);
    this.play(stream, now);
  }

  lose(id: number, loss: Loss): void {
    const stream = this.pool.streams[id];
    this.parts.recorder.lose(stream, loss);
    this.pool.release(stream);
  }

  private askForSegment(stream: Stream, position: number, now: number): void {
    const { cutting, recorder } = this.parts;
    stream.position = position;
    stream.isResumed = false;
    stream.segmentEnd = cutting.endOf(stream.video, position, stream.extent);
    recorder.ask(stream, now);
    this.seekRoom(stream, now);
  }

  /** A stream that goes on from a segment comes here before those who wait, and keeps its place. */
  private seekRoom(stream: Stream, now: number): void {
    stream.state = 'waiting';
    stream.from = stream.to;
    stream.since = now;
    if (this.reserve(stream, stream.quality)) this.play(stream, now);
    else this.gate.arrive(stream.id, stream.quality, now);
  }

  private reserve(stream: Stream, quality: number): boolean {
    const { cluster, router, delivery } = this.parts;
    const stays = stream.home !== NONE && cluster.isUp(stream.home) && !this.isUnbound(stream);
    const home = stays ? stream.home : router.choose(stream.video);
    if (home === NONE) stream.obstacle = 'outage';
    else stream.home = home;
    return home !== NONE && delivery.reserve(stream, quality);
  }

  /** Whether the viewer would start at whichever proxy has room first. */
  private isUnbound({ hasStarted }: Stream): boolean {
    return !hasStarted && this.parts.router.routing === 'least-loaded';
  }

  private play(stream: Stream, now: number): void {
    const { delivery, startup, recorder } = this.parts;
    if (!stream.hasStarted) {
      const wait = now - stream.since + startup.bufferingTime(stream, now);
      stream.startedAt = now;
      stream.isImmediate = wait === 0;
      recorder.start(stream, wait + startup.latency(stream));
    }
    recorder.play(stream, delivery.commit(stream), now);
    stream.hasStarted = true;
    stream.state = 'playing';
    const isLast = stream.position === stream.lastPosition;
    this.sendUpTo(stream, isLast ? stream.extent : stream.segmentEnd, now);
  }

  private sendUpTo(stream: Stream, place: number, now: number): void {
    stream.to = place;
    stream.since = now;
    const seconds = ((place - stream.from) * BITS_PER_BYTE) / stream.encoding.rate;
    this.parts.scheduler.at(now + seconds, stream.id);
  }

  private endStretch(stream: Stream, now: number): void {
    const { delivery, recorder } = this.parts;
    if (stream.state === 'cut') return this.pool.release(stream);
    recorder.carry(stream, now);
    delivery.finish(stream);
    if (stream.state === 'filling') return this.pool.release(stream);
    if (stream.position < stream.lastPosition)
      return this.askForSegment(stream, stream.position + 1, now);
    recorder.finish(stream, now);
    stream.from = stream.to;
    const fills = stream.from < stream.segmentEnd && delivery.keepFilling(stream);
    if (fills) this.sendUpTo(stream, stream.segmentEnd, now);
    else this.pool.release(stream);
  }

  /** Cuts the streams that a failure hits. Each viewer then tries to go on from where it is. */
  private applyFailures(now: number): void {
    const { cluster, delivery, recorder } = this.parts;
    const isHit = (stream: Stream): boolean =>
      (stream.state === 'playing' || stream.state === 'filling') && !delivery.isIntact(stream);
    const viewers: Stream[] = [];
    cluster.advance(now, () => {
      for (const stream of this.pool.streams.filter(isHit)) {
        const played = ((now - stream.since) * stream.encoding.rate) / BITS_PER_BYTE;
        stream.to = Math.min(stream.to, stream.from + played);
        recorder.carry(stream, now);
        delivery.finish(stream);
        if (stream.state === 'playing') viewers.push(this.pool.successorOf(stream));
        stream.state = 'cut';
      }
    });
    for (const viewer of viewers) this.seekRoom(viewer, now);
    this.gate.serveWaiting(now);
  }
}
