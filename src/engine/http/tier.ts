import { FailureSchedule, type FailureListener } from '../core/failures.js';
import type { Random } from '../core/random.js';
import { NONE } from '../structures/index-list.js';
import type { Exchange, Receiver, Upstream } from './exchange.js';
import { Hop } from './hop.js';
import { HttpCache, type TierParts } from './http-cache.js';
import { beginResponse } from './origin.js';
import { Outcome } from './outcome.js';
import { Router } from './router.js';
import { TierCounts, type TierSettings, type World } from './settings.js';
import { slicesOf, type Slices } from './slices.js';

/** Like caches side by side, whose misses go to one upstream. */
export class Tier implements Upstream, Receiver, TierParts, FailureListener {
  readonly counts = new TierCounts();
  readonly slices: Slices;
  /** Each is made when it is first asked, and again after it has lost its data. */
  private readonly caches: (HttpCache | undefined)[];
  private readonly hops: Hop[];
  private readonly random: Random;
  private readonly schedule: FailureSchedule;
  private readonly router: Router;
  private lostPeak = 0;
  /** Kept only so that the compiler cannot drop the reads of `preload`. */
  private preloaded = 0;

  constructor(
    readonly settings: TierSettings,
    readonly world: World,
    readonly upstream: Upstream,
    readonly roomOf: TierParts['roomOf'],
  ) {
    const { name, caches: size, latency, accessLink, failures, alwaysDown } = settings;
    const random = (this.random = world.random.stream(name));
    this.slices = slicesOf(world.content.sizes, settings.sliceSize, `params.${name}.sliceSize`);
    this.caches = Array.from({ length: size }, () => undefined);
    this.hops = this.caches.map(() => new Hop(world.agenda, latency, accessLink));
    this.schedule = new FailureSchedule(failures, { size, alwaysDown }, random.stream('failures'));
    this.router = new Router(settings.routing, size, this.schedule, random.stream('routing'));
  }

  /** What all its caches hold now. */
  get cachedBytes(): number {
    let used = 0;
    for (const cache of this.caches) {
      cache?.store.catchUp();
      used += cache?.store.bytes ?? 0;
    }
    return used;
  }

  /** The most that any one of them has held. */
  get peakBytes(): number {
    return this.caches.reduce(
      (most, cache) => Math.max(most, cache?.store.peakBytes ?? 0),
      this.lostPeak,
    );
  }

  take(request: Exchange): boolean {
    const { schedule, world } = this;
    if (schedule.nextTime <= world.agenda.now) schedule.advance(world.agenda.now, this);
    beginResponse(request, world.content);
    const index = (request.cache = this.router.route(request));
    if (index === NONE) return this.bypass(request);
    request.cursor = request.start;
    const isDone = (this.caches[index] ?? this.start(index)).serve(request);
    if (this.settings.prefetch) this.fetchAhead(request);
    return isDone;
  }

  /** A hint that these files are about to be asked for, by these clients. It changes no result. */
  preload(files: Int32Array, clients: Int32Array, count: number): void {
    const { caches } = this;
    if (this.upstream instanceof Tier) this.upstream.preload(files, clients, count);
    const isForeseen = this.settings.name === 'edge' && this.settings.routing === 'client';
    if (caches.length > 1 && !isForeseen) return;
    const { sizes } = this.world.content;
    let read = 0;
    for (let i = 0; i < count; i++) {
      const cache = caches[caches.length > 1 ? clients[i] % caches.length : 0];
      if (cache) read += cache.preload(files[i]) + sizes[files[i]];
    }
    this.preloaded = read;
  }

  /** Requests under way still end, but what they fetch is lost with the rest. */
  onFail(index: number, losesData: boolean): void {
    if (!losesData) return;
    this.lostPeak = this.peakBytes;
    this.caches[index] = undefined;
  }

  /** The answer to a request that was passed on, or made ahead. */
  receive(passed: Exchange): void {
    if (passed.isAhead) return this.world.pool.close(passed);
    const request = passed.requester as Exchange;
    this.takeOver(request, passed);
    request.receiver.receive(request);
  }

  private start(index: number): HttpCache {
    // The first cache draws as `replay` does, so that the two agree under a random filter.
    const isFirst = this.settings.name === 'edge' && index === 0;
    const random = (isFirst ? this.world.random : this.random.stream(index)).stream('admission');
    return (this.caches[index] = new HttpCache(this, index, this.hops[index], random));
  }

  /** Has the next segment fetched, by the cache that would be asked for it. */
  private fetchAhead({ file, client, isMeasured }: Exchange): void {
    const { content, pool } = this.world;
    const next = content.segments?.nextOf(file) ?? NONE;
    if (next === NONE) return;
    const ahead = pool.open(this);
    ahead.file = next;
    ahead.start = ahead.cursor = ahead.bodyBytes = 0;
    ahead.end = content.sizes[next];
    ahead.client = client;
    ahead.isMeasured = isMeasured;
    ahead.isAhead = true;
    const index = this.router.route(ahead);
    const cache = this.caches[index] ?? this.start(index);
    if (!cache.lacks(ahead) || cache.serve(ahead)) pool.close(ahead);
  }

  /** With no cache up, the sender asks the next tier itself. */
  private bypass(request: Exchange): boolean {
    request.outcome = Outcome.cold;
    if (request.isMeasured) {
      this.counts.add(request);
      this.counts.bypassed++;
    }
    const passed = this.world.pool.open(this);
    passed.file = request.file;
    passed.start = request.start;
    passed.end = request.end;
    passed.isConditional = request.isConditional;
    passed.client = request.client;
    passed.isMeasured = request.isMeasured;
    passed.tag = request.tag;
    passed.requester = request;
    if (!this.upstream.take(passed)) return false;
    this.takeOver(request, passed);
    return true;
  }

  private takeOver(request: Exchange, passed: Exchange): void {
    request.age = passed.age;
    request.version = passed.version;
    request.wasFound = passed.wasFound;
    this.world.pool.close(passed);
  }
}
