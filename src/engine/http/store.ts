import type { Random } from '../core/random.js';
import { Cache } from '../policies/cache.js';
import { createFilter } from '../policies/registry.js';
import type { Agenda } from '../structures/agenda.js';
import { IndexList } from '../structures/index-list.js';
import { IndexedHeap } from '../structures/indexed-heap.js';
import { Entries } from './entries.js';
import type { Exchange } from './exchange.js';
import { Outcome } from './outcome.js';
import { storedBytes, type Server } from './servers/server.js';
import type { TierSettings, World } from './settings.js';

/**
 * What one cache holds, until when, and why it lacks the rest. Objects go by entries, numbered below
 * `room`. Only a request can see the store, so what is due to time is done when the next one comes.
 */
export class Store {
  /** The most that was ever held. */
  peakBytes = 0;
  readonly entries: Entries;
  private readonly agenda: Agenda;
  private readonly server: Server;
  private readonly disk: Cache;
  private readonly ram?: Cache;
  /** Where the capacity counts objects: the bytes of each, and their sum. */
  private readonly counted?: { readonly sizes: Float64Array; bytes: number };
  private readonly byLastRequest?: IndexList;
  private readonly byExpiry?: IndexedHeap;
  private readonly batch: number;
  private nextSweep: number;
  /** When the object that was last evicted had been asked for. */
  private horizon = -Infinity;
  /** The file that is being stored. */
  private incoming = 0;

  constructor(
    private readonly settings: TierSettings,
    world: World,
    room: number,
    random: Random,
  ) {
    const { server, capacity, admission, evictEvery, ramSize, keepFirst, keepLowest } = settings;
    this.agenda = world.agenda;
    this.server = server;
    this.disk = new Cache({
      policy: settings.policy,
      capacity,
      objectCount: room,
      countsObjects: settings.countsObjects,
      admits: admission && createFilter(admission, { objectCount: room, random }),
      future: settings.future,
      isFavoured: keepFirst + keepLowest > 0 ? () => this.isFavoured(world) : undefined,
      evictsLater: evictEvery > 0,
      onEvict: (entry) => {
        if (settings.minUses > 1) this.horizon = this.entries.lastRequestOf(entry);
        this.forget(entry);
      },
    });
    const policy = { name: 'lru' };
    this.ram =
      ramSize > 0 ? new Cache({ policy, capacity: ramSize, objectCount: room }) : undefined;
    this.entries = new Entries(room);
    this.counted = settings.countsObjects ? { sizes: new Float64Array(room), bytes: 0 } : undefined;
    this.byLastRequest = settings.inactive < Infinity ? new IndexList(room) : undefined;
    this.byExpiry = server.dropsExpired ? new IndexedHeap(room) : undefined;
    this.batch = server.evictionBatch.objects * world.sampleRate;
    this.nextSweep = evictEvery > 0 ? this.agenda.now + evictEvery : Infinity;
  }

  get bytes(): number {
    return this.counted ? this.counted.bytes : this.disk.used;
  }

  has(entry: number): boolean {
    return this.disk.has(entry);
  }

  /** Reads what a request for the entry will, so that many reads from memory can overlap. */
  preload(entry: number): number {
    return this.entries.usesOf(entry) ^ Number(this.disk.has(entry));
  }

  /** Does what has fallen due since the last call. */
  catchUp(): void {
    while (this.nextSweep <= this.agenda.now) this.sweep();
    if (this.byLastRequest || this.byExpiry) this.dropOld(false);
  }

  /** A request, which the policy hears of. `Outcome.hit` if the entry is held, or else why not. */
  request(entry: number): Outcome {
    const { disk, entries } = this;
    const { now } = this.agenda;
    if (!disk.has(entry)) return this.miss(entry);
    if (now - entries.lastRequestOf(entry) < this.server.moveInterval) return Outcome.hit;
    disk.lookup(entry);
    this.byLastRequest?.renew(entry);
    entries.setLastRequest(entry, now);
    return Outcome.hit;
  }

  /** Whether an entry has been asked for often enough to be stored. */
  isWanted(entry: number): boolean {
    const { minUses } = this.settings;
    return minUses === 1 || this.entries.usesOf(entry) >= minUses;
  }

  /** Reads a held entry of this size. True if that took no read from disk. */
  read(entry: number, bytes: number): boolean {
    if (!this.ram) return false;
    if (this.ram.lookup(entry)) return true;
    this.ram.insert(entry, bytes);
    return false;
  }

  /** Stores a response, or renews the copy that is held. False if it is turned away. */
  put(fetch: Exchange): boolean {
    const { fills: entry, expiry } = fetch;
    const bytes = fetch.end - fetch.start;
    const { disk, entries } = this;
    if (!disk.has(entry)) {
      const size = storedBytes(this.server, bytes);
      this.incoming = fetch.file;
      if (!disk.insert(entry, size)) {
        const fits = (this.settings.countsObjects ? 1 : size) <= disk.capacity;
        this.pass(fetch, fits ? Outcome.admission : Outcome.capacity);
        return false;
      }
      if (this.counted) this.counted.bytes += this.counted.sizes[entry] = size;
      if (this.bytes > this.peakBytes) this.peakBytes = this.bytes;
      // Said now, so that an eviction need not touch a record that has long gone cold.
      entries.setAbsence(entry, Outcome.capacity);
      this.byLastRequest?.push(entry);
      this.ram?.insert(entry, bytes);
      entries.setLastRequest(entry, this.agenda.now);
    }
    entries.setExpiry(entry, expiry);
    entries.setVersion(entry, fetch.version);
    if (expiry < Infinity) this.byExpiry?.set(entry, expiry);
    return true;
  }

  /** Notes why a response is not stored, and when it would have expired. */
  pass({ fills: entry, expiry }: Exchange, cause: Outcome): void {
    if (this.disk.has(entry)) return;
    this.entries.setAbsence(entry, cause);
    this.entries.setExpiry(entry, expiry);
  }

  drop(entry: number, cause: Outcome): void {
    this.disk.remove(entry);
    this.entries.setAbsence(entry, cause);
    this.forget(entry);
  }

  /** An object that would be gone or stale by now anyway is not missed for lack of room. */
  private miss(entry: number): Outcome {
    const { entries, server } = this;
    const { now } = this.agenda;
    const lastRequest = entries.lastRequestOf(entry);
    const idleAt = lastRequest + this.settings.inactive;
    this.disk.lookup(entry);
    entries.setLastRequest(entry, now);
    if (this.settings.minUses > 1) {
      const isLost = idleAt <= now || (server.evictsCounts && lastRequest <= this.horizon);
      entries.setUses(entry, isLost ? 1 : entries.usesOf(entry) + 1);
    }
    const absence = entries.absenceOf(entry);
    if (absence === 0) {
      entries.setAbsence(entry, Outcome.admission);
      entries.setExpiry(entry, Infinity);
      return Outcome.cold;
    }
    const expiry = entries.expiryOf(entry);
    if (Math.min(idleAt, expiry) > now) return absence;
    return idleAt < expiry ? Outcome.idle : Outcome.expiry;
  }

  private isFavoured({ content }: World): boolean {
    const { keepFirst, keepLowest } = this.settings;
    return content.segments?.isAmong(this.incoming, keepFirst, keepLowest) ?? false;
  }

  private forget(entry: number): void {
    if (this.counted) this.counted.bytes -= this.counted.sizes[entry];
    this.byLastRequest?.remove(entry);
    if (this.byExpiry?.has(entry)) this.byExpiry.remove(entry);
    if (this.ram?.has(entry)) this.ram.remove(entry);
  }

  private dropOld(atSweep: boolean): void {
    const time = atSweep ? this.nextSweep : this.agenda.now;
    const { byLastRequest: idle, byExpiry, entries } = this;
    const { inactive, grace } = this.settings;
    while (idle && !idle.isEmpty && entries.lastRequestOf(idle.oldest) + inactive <= time) {
      this.drop(idle.oldest, Outcome.idle);
    }
    while (byExpiry?.size && entries.expiryOf(byExpiry.peek()) + grace <= time) {
      this.drop(byExpiry.peek(), Outcome.expiry);
    }
  }

  private sweep(): void {
    const { disk } = this;
    const { evictEvery } = this.settings;
    this.dropOld(true);
    let evicted = 0;
    for (; evicted < this.batch && disk.used > disk.capacity; evicted++) disk.evict();
    if (disk.used > disk.capacity) {
      this.nextSweep += (this.server.evictionBatch.pause * evicted) / this.batch;
      return;
    }
    // Nothing is stored before now, so the sweeps until then have nothing to do.
    this.nextSweep +=
      evictEvery * (Math.floor((this.agenda.now - this.nextSweep) / evictEvery) + 1);
    if (this.nextSweep <= this.agenda.now) this.nextSweep = this.agenda.now * (1 + Number.EPSILON);
  }
}
