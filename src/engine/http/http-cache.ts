import type { Random } from '../core/random.js';
import type { Agenda } from '../structures/agenda.js';
import { DenseIds } from '../structures/dense-ids.js';
import { NONE } from '../structures/index-list.js';
import type { Entries } from './entries.js';
import type { Exchange, Receiver, Upstream, Waker } from './exchange.js';
import { Freshness } from './freshness.js';
import type { Hop } from './hop.js';
import { Outcome } from './outcome.js';
import type { TierCounts, TierSettings, World } from './settings.js';
import { locateSlice, type Slices } from './slices.js';
import { Store } from './store.js';

/** What the caches of one tier share. */
export interface TierParts {
  readonly settings: TierSettings;
  readonly world: World;
  readonly slices: Slices;
  readonly upstream: Upstream;
  readonly counts: TierCounts;
  /** How many different slices a cache should be ready to be asked for. */
  readonly roomOf: (cache: number, slices: number) => number;
}

/** A cache was asked for more different slices than it was made for. */
export class OutOfRoom extends Error {}

/** One HTTP cache. It serves a request slice by slice, and fetches what it lacks. */
export class HttpCache implements Receiver, Waker {
  readonly store: Store;
  private readonly settings: TierSettings;
  private readonly world: World;
  private readonly agenda: Agenda;
  private readonly freshness: Freshness;
  private readonly room: number;
  /** Viewers make no use of it. */
  private readonly sendsAge: boolean;
  /** Gives slices their entries. A cache with room for all uses their own numbers. */
  private readonly ids?: DenseIds;
  private readonly entries: Entries;

  constructor(
    private readonly tier: TierParts,
    private readonly index: number,
    private readonly hop: Hop,
    random: Random,
  ) {
    const { settings, world, slices } = tier;
    this.settings = settings;
    this.world = world;
    this.agenda = world.agenda;
    this.sendsAge = settings.name !== 'edge';
    this.room = Math.min(slices.count, tier.roomOf(index, slices.count));
    this.ids = this.room < slices.count ? new DenseIds() : undefined;
    this.store = new Store(settings, world, this.room, random);
    this.freshness = new Freshness(settings.server, world, this.room);
    this.entries = this.store.entries;
  }

  /** Serves from the request's cursor on. True if the response has reached its sender at once. */
  serve(request: Exchange): boolean {
    while (request.cursor < request.end) {
      this.locate(request);
      if (!this.look(request, this.store.request(request.entry), false)) return false;
    }
    if (request.isAhead) return true;
    if (request.isMeasured) this.tier.counts.add(request);
    return this.hop.send(request);
  }

  /** Whether the slice at the cursor is neither fresh here nor on its way. */
  lacks(request: Exchange): boolean {
    this.locate(request);
    const { entry } = request;
    if (this.store.has(entry) && this.agenda.now < this.entries.expiries[entry]) return false;
    return this.entries.fetchOf(entry) === NONE;
  }

  /** Reads ahead for a whole file, where that changes nothing. The answer means nothing. */
  preload(file: number): number {
    return this.ids || this.tier.slices.firsts ? 0 : this.store.preload(file);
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

  /** Finds the entry of the slice at the cursor, in a store that is up to date. */
  private locate(request: Exchange): void {
    const slice = locateSlice(request, this.tier.slices, this.world.content.sizes);
    request.entry = this.ids ? this.ids.idOf(slice) : slice;
    if (request.entry >= this.room) throw new OutOfRoom();
    this.store.catchUp();
  }

  /** Decides on the slice at the cursor. True if it is served; if not, the request now waits. */
  private look(request: Exchange, finding: Outcome, hasWaited: boolean): boolean {
    const isFresh =
      finding === Outcome.hit && this.agenda.now < this.entries.expiries[request.entry];
    if (isFresh) return this.read(request, hasWaited ? Outcome.collapsed : Outcome.hit);
    return this.lookFurther(request, finding, hasWaited);
  }

  /** The same, where there is no fresh copy. */
  private lookFurther(request: Exchange, finding: Outcome, hasWaited: boolean): boolean {
    const { settings, world } = this;
    const { now } = this.agenda;
    const { entry } = request;
    const isHeld = finding === Outcome.hit;
    const underWay = this.fetchOf(entry);
    if (
      isHeld &&
      (now < this.entries.expiries[entry] + settings.grace || (underWay && settings.useStale))
    ) {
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
    request.note(
      this.settings.server,
      isSavable ? Outcome.concurrent : isHeld ? Outcome.expiry : finding,
    );
    const fetch = this.prepareFetch(request, isHeld, isStored);
    if (!this.tier.upstream.take(fetch)) {
      fetch.requester = request;
      return false;
    }
    this.fill(fetch);
    request.advanceBy(fetch);
    world.pool.close(fetch);
    return true;
  }

  private fetchOf(entry: number): Exchange | undefined {
    const id = this.entries.fetchOf(entry);
    return id === NONE ? undefined : (this.agenda.actor(id) as Exchange);
  }

  private wait(request: Exchange, fetch: Exchange): false {
    const { lock } = this.settings.server;
    const { agenda } = this.world;
    if (lock) {
      request.waker = this;
      request.dueAt = agenda.now + lock.poll;
      agenda.schedule(request);
      return false;
    }
    request.note(this.settings.server, Outcome.collapsed);
    request.nextWaiter = undefined;
    if (fetch.lastWaiter) fetch.lastWaiter.nextWaiter = request;
    else fetch.firstWaiter = request;
    fetch.lastWaiter = request;
    return false;
  }

  private prepareFetch(request: Exchange, isHeld: boolean, isStored: boolean): Exchange {
    const fetch = this.world.pool.open(this);
    fetch.file = request.file;
    fetch.start = request.sliceStart;
    fetch.end = request.sliceEnd;
    fetch.isConditional = isHeld && this.settings.revalidate;
    fetch.client = this.index;
    fetch.isMeasured = request.isMeasured;
    fetch.tag = request.tag;
    fetch.fills = request.entry;
    fetch.isStored = isStored;
    fetch.requester = fetch.firstWaiter = fetch.lastWaiter = undefined;
    if (isStored) this.entries.setFetch(request.entry, fetch.id);
    return fetch;
  }

  private fill(fetch: Exchange): void {
    const { store, world } = this;
    const entry = fetch.fills;
    if (this.entries.fetchOf(entry) === fetch.id) this.entries.setFetch(entry, NONE);
    store.catchUp();
    this.freshness.setExpiry(fetch);
    const wasHeld = store.has(entry);
    const { server, revalidate, useStale, grace } = this.settings;
    const wantsExpired = server.storesExpired && (revalidate || useStale || grace > 0);
    if (fetch.expiry <= this.agenda.now && !wantsExpired) {
      if (wasHeld) store.drop(entry, Outcome.expiry);
      store.pass(fetch, Outcome.expiry);
    } else if (!fetch.isStored || (world.copiesDown && !fetch.wasFound && !wasHeld)) {
      store.pass(fetch, Outcome.admission);
    } else if (store.put(fetch)) {
      this.freshness.noteStored(entry, fetch);
      if (fetch.isMeasured) this.tier.counts.writtenBytes += fetch.bodyBytes;
    }
  }

  private read(request: Exchange, outcome: Outcome): true {
    const { store } = this;
    const { entry } = request;
    const end = request.sliceEnd;
    if (request.bodyBytes > 0) {
      const bytes = request.isMeasured ? Math.min(end, request.end) - request.cursor : 0;
      if (store.read(entry, end - request.sliceStart)) this.tier.counts.ramReadBytes += bytes;
      else this.tier.counts.diskReadBytes += bytes;
    }
    request.note(this.settings.server, outcome);
    if (this.sendsAge) this.freshness.addAge(request, this.entries);
    request.version = this.entries.versionOf(entry);
    request.cursor = end;
    return true;
  }

  private relay(request: Exchange, fetch: Exchange): void {
    request.advanceBy(fetch);
    this.resume(request);
  }

  private resume(request: Exchange): void {
    if (this.serve(request)) request.receiver.receive(request);
  }
}
