import type { Random } from '../core/random.js';
import { DenseIds } from '../structures/dense-ids.js';
import type { Exchange, Receiver, Upstream, Waker } from './exchange.js';
import { Freshness } from './freshness.js';
import type { Hop } from './hop.js';
import { isHit, Outcome } from './outcome.js';
import type { TierCounts, TierSettings, World } from './settings.js';
import type { Slices } from './slices.js';
import { Store } from './store.js';

/** What the caches of one tier share. */
export interface TierParts {
  readonly settings: TierSettings;
  readonly world: World;
  readonly slices: Slices;
  readonly upstream: Upstream;
  readonly counts: TierCounts;
}

/** A cache was asked for more different slices than it was made for. */
export class OutOfRoom extends Error {}

/** One HTTP cache. It serves a request slice by slice, and fetches what it lacks. */
export class HttpCache implements Receiver, Waker {
  readonly store: Store;
  private readonly settings: TierSettings;
  private readonly world: World;
  private readonly freshness: Freshness;
  private readonly room: number;
  /** Gives slices their entries. A cache with room for all uses their own numbers. */
  private readonly entries?: DenseIds;
  /** For each entry, 1 + the id of the latest fetch that is to fill it; 0 if none is under way. */
  private readonly fetches: Int32Array;

  constructor(
    private readonly tier: TierParts,
    private readonly index: number,
    private readonly hop: Hop,
    random: Random,
  ) {
    const { settings, world, slices } = tier;
    this.settings = settings;
    this.world = world;
    this.room = Math.min(slices.count, settings.roomOf(index, slices.count));
    this.entries = settings.caches > 1 || this.room < slices.count ? new DenseIds() : undefined;
    this.store = new Store(settings, world, this.room, random);
    this.freshness = new Freshness(settings.server, world, this.room);
    this.fetches = new Int32Array(this.room);
  }

  /** Serves from the request's cursor on. True if the response has reached its sender at once. */
  serve(request: Exchange): boolean {
    const { slices, counts } = this.tier;
    while (request.cursor < request.end) {
      const slice = slices.firsts
        ? slices.firsts[request.file] + Math.floor(request.cursor / slices.size)
        : request.file;
      request.entry = this.entries ? this.entries.idOf(slice) : slice;
      if (request.entry >= this.room) throw new OutOfRoom();
      this.store.catchUp();
      if (!this.look(request, this.store.request(request.entry), false)) return false;
    }
    if (request.isMeasured) counts.add(request);
    return this.hop.send(request);
  }

  /** A fetch has ended. */
  receive(fetch: Exchange): void {
    const { requester, firstWaiter } = fetch;
    this.fill(fetch);
    if (requester) this.relay(requester, fetch);
    for (let waiter = firstWaiter; waiter;) {
      const next: Exchange | undefined = waiter.nextWaiter;
      this.relay(waiter, fetch);
      waiter = next;
    }
    this.world.pool.close(fetch);
  }

  /** A request that waits at a lock looks again. */
  wake(request: Exchange): void {
    this.store.catchUp();
    const finding = this.store.has(request.entry) ? Outcome.hit : Outcome.concurrent;
    if (this.look(request, finding, true)) this.resume(request);
  }

  /** Decides on the slice at the cursor. True if it is served; if not, the request now waits. */
  private look(request: Exchange, finding: Outcome, hasWaited: boolean): boolean {
    const { settings, world } = this;
    const { now } = world.agenda;
    const { entry } = request;
    const isHeld = finding === Outcome.hit;
    const expiry = isHeld ? this.store.expiryOf(entry) : -Infinity;
    if (now < expiry) return this.read(request, hasWaited ? Outcome.collapsed : Outcome.hit);

    const underWay = this.fetchOf(entry);
    if (now < expiry + settings.grace || (isHeld && underWay && settings.useStale)) {
      const refresh = underWay ? undefined : this.prepareFetch(request, true, true);
      this.read(request, Outcome.stale);
      if (refresh && this.tier.upstream.take(refresh)) this.receive(refresh);
      return true;
    }

    let isStored = isHeld || this.store.isWanted(entry);
    const { lock, storesExpired } = settings.server;
    if (underWay && settings.collapse && !(lock && isHeld)) {
      if (!hasWaited) request.waitingSince = now;
      // Half a poll, so that rounding in the sum of the polls cannot add one.
      if (lock && now + lock.poll / 2 >= request.waitingSince + lock.timeout) isStored = false;
      else if (lock && now >= underWay.sentAt + lock.timeout) isStored = true;
      else if (storesExpired || world.content.lifetimeOf(request.file) > 0) {
        return this.wait(request, underWay);
      }
    }
    const isSavable = underWay && (storesExpired || world.content.lifetimeOf(request.file) > 0);
    this.note(request, isSavable ? Outcome.concurrent : isHeld ? Outcome.expiry : finding);
    const fetch = this.prepareFetch(request, isHeld, isStored);
    if (!this.tier.upstream.take(fetch)) {
      fetch.requester = request;
      return false;
    }
    this.fill(fetch);
    this.advance(request, fetch.age);
    world.pool.close(fetch);
    return true;
  }

  private fetchOf(entry: number): Exchange | undefined {
    const id = this.fetches[entry] - 1;
    return id < 0 ? undefined : (this.world.agenda.actor(id) as Exchange);
  }

  private wait(request: Exchange, fetch: Exchange): false {
    const { lock } = this.settings.server;
    const { agenda } = this.world;
    if (lock) {
      request.waker = this;
      agenda.wakeAt(agenda.now + lock.poll, request.id);
      return false;
    }
    this.note(request, Outcome.collapsed);
    request.nextWaiter = undefined;
    if (fetch.lastWaiter) fetch.lastWaiter.nextWaiter = request;
    else fetch.firstWaiter = request;
    fetch.lastWaiter = request;
    return false;
  }

  private prepareFetch(request: Exchange, isHeld: boolean, isStored: boolean): Exchange {
    const fetch = this.world.pool.open(this);
    fetch.file = request.file;
    fetch.start = this.sliceStart(request);
    fetch.end = this.sliceEnd(request);
    fetch.isConditional = isHeld && this.settings.revalidate;
    fetch.client = this.index;
    fetch.isMeasured = request.isMeasured;
    fetch.tag = request.tag;
    fetch.fills = request.entry;
    fetch.isStored = isStored;
    fetch.requester = fetch.firstWaiter = fetch.lastWaiter = undefined;
    if (isStored) this.fetches[request.entry] = fetch.id + 1;
    return fetch;
  }

  private fill(fetch: Exchange): void {
    const { store, world } = this;
    const entry = fetch.fills;
    if (this.fetches[entry] === fetch.id + 1) this.fetches[entry] = 0;
    store.catchUp();
    const expiry = this.freshness.expiryOf(fetch);
    const wasHeld = store.has(entry);
    const { server, revalidate, useStale, grace } = this.settings;
    const wantsExpired = server.storesExpired && (revalidate || useStale || grace > 0);
    if (expiry <= world.agenda.now && !wantsExpired) {
      if (wasHeld) store.drop(entry, Outcome.expiry);
      store.pass(entry, Outcome.expiry, expiry);
    } else if (!fetch.isStored || (world.copiesDown && !fetch.wasFound && !wasHeld)) {
      store.pass(entry, Outcome.admission, expiry);
    } else if (store.put(entry, fetch.end - fetch.start, expiry)) {
      this.freshness.noteStored(entry, fetch);
      if (fetch.isMeasured) this.tier.counts.writtenBytes += fetch.bodyBytes;
    }
  }

  private read(request: Exchange, outcome: Outcome): true {
    const { store } = this;
    const { entry, file } = request;
    const end = this.sliceEnd(request);
    if (request.bodyBytes > 0) {
      const bytes = request.isMeasured ? Math.min(end, request.end) - request.cursor : 0;
      if (store.read(entry, end - this.sliceStart(request))) this.tier.counts.ramReadBytes += bytes;
      else this.tier.counts.diskReadBytes += bytes;
    }
    this.note(request, outcome);
    const age =
      this.settings.name === 'edge' ? 0 : this.freshness.ageOf(entry, file, store.expiryOf(entry));
    this.advance(request, age);
    return true;
  }

  /** A request misses for the cause of its first slice that does, unless the log shows only the first. */
  private note(request: Exchange, outcome: Outcome): void {
    if (!isHit(outcome)) request.wasFound = false;
    const isWorse = isHit(request.outcome) && outcome > request.outcome;
    const isFirst = request.cursor === request.start;
    if (isFirst || (isWorse && !this.settings.server.logsFirstSlice)) request.outcome = outcome;
  }

  private advance(request: Exchange, age: number): void {
    request.cursor = this.sliceEnd(request);
    if (age > request.age) request.age = age;
  }

  private relay(request: Exchange, fetch: Exchange): void {
    this.advance(request, fetch.age);
    this.resume(request);
  }

  private resume(request: Exchange): void {
    if (this.serve(request)) request.receiver.receive(request);
  }

  private sliceStart({ cursor }: Exchange): number {
    const { firsts, size } = this.tier.slices;
    return firsts ? Math.floor(cursor / size) * size : 0;
  }

  private sliceEnd(request: Exchange): number {
    const fileSize = this.world.content.sizes[request.file];
    return Math.min(fileSize, this.sliceStart(request) + this.tier.slices.size);
  }
}
