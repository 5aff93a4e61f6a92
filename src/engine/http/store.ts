import type { Random } from '../core/random.js';
import { Cache } from '../policies/cache.js';
import { createFilter } from '../policies/registry.js';
import type { Agenda } from '../structures/agenda.js';
import { Deadlines } from '../structures/deadlines.js';
import { IndexList, NONE } from '../structures/index-list.js';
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
  /** Needed only where the policy does not keep that order itself. */
  private readonly byLastRequest?: IndexList;
  private readonly byExpiry?: Deadlines;
  private readonly batch: number;
  private nextSweep: number;
  /** No sweep and no drop is due before this. */
  private nextDue = -Infinity;
  /** The time up to which drops are being made. */
  private doneUntil = -Infinity;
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
        if (settings.minUses > 1) this.horizon = this.entries.lastRequests[entry];
        this.forget(entry);
      },
    });
    const policy = { name: 'lru' };
    this.ram =
      ramSize > 0 ? new Cache({ policy, capacity: ramSize, objectCount: room }) : undefined;
    this.entries = new Entries(room);
    this.counted = settings.countsObjects ? { sizes: new Float64Array(room), bytes: 0 } : undefined;
    const needsOrder = settings.inactive < Infinity && !this.disk.knowsRecency;
    this.byLastRequest = needsOrder ? new IndexList(room) : undefined;
    this.byExpiry = server.dropsExpired ? new Deadlines(this.entries.expiries) : undefined;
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
    return this.entries.preload(entry) ^ this.disk.touch(entry);
  }

  /** Does what has fallen due since the last call. */
  catchUp(): void {
    if (this.nextDue <= this.agenda.now) this.doWhatIsDue();
  }

  /** A request, which the policy hears of. `Outcome.hit` if the entry is held, or else why not. */
  request(entry: number): Outcome {
    const { disk, entries } = this;
    const { now } = this.agenda;
    const { moveInterval } = this.server;
    if (moveInterval > 0 && now - entries.lastRequests[entry] < moveInterval && disk.has(entry)) {
      return Outcome.hit;
    }
    if (!disk.lookup(entry)) return this.miss(entry);
    this.byLastRequest?.renew(entry);
    entries.lastRequests[entry] = now;
    return Outcome.hit;
  }

  /** Whether an entry has been asked for often enough to be stored. */
  isWanted(entry: number): boolean {
    const { minUses } = this.settings;
    return minUses === 1 || this.entries.uses[entry] >= minUses;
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
      this.peakBytes = Math.max(this.peakBytes, this.counted ? this.counted.bytes : disk.used);
      // Said now, so that an eviction need not touch a record that has long gone cold.
      entries.setAbsence(entry, Outcome.capacity);
      this.byLastRequest?.push(entry);
      this.ram?.insert(entry, bytes);
      entries.lastRequests[entry] = this.agenda.now;
    }
    entries.expiries[entry] = expiry;
    entries.setVersion(entry, fetch.version);
    if (this.byExpiry && expiry < Infinity) {
      this.byExpiry.set(entry);
      this.nextDue = Math.min(this.nextDue, expiry + this.settings.grace);
    }
    return true;
  }

  /** Notes why a response is not stored, and when it would have expired. */
  pass({ fills: entry, expiry }: Exchange, cause: Outcome): void {
    if (this.disk.has(entry)) return;
    this.entries.setAbsence(entry, cause);
    this.entries.expiries[entry] = expiry;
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
    const lastRequest = entries.lastRequests[entry];
    const idleAt = lastRequest + this.settings.inactive;
    entries.lastRequests[entry] = now;
    if (this.settings.minUses > 1) {
      const isLost = idleAt <= now || (server.evictsCounts && lastRequest <= this.horizon);
      entries.uses[entry] = isLost ? 1 : entries.uses[entry] + 1;
    }
    const absence = entries.absenceOf(entry);
    if (absence === 0) {
      entries.setAbsence(entry, Outcome.admission);
      entries.expiries[entry] = Infinity;
      return Outcome.cold;
    }
    const expiry = entries.expiries[entry];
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
    this.byExpiry?.remove(entry);
    if (this.ram?.has(entry)) this.ram.remove(entry);
  }

  private doWhatIsDue(): void {
    while (this.nextSweep <= this.agenda.now) this.sweep();
    this.doneUntil = this.agenda.now;
    this.nextDue = this.nextSweep;
    this.dropIdle();
    this.dropExpired();
  }

  private dropIdle(): void {
    const { byLastRequest, disk, entries } = this;
    for (;;) {
      const entry = byLastRequest ? byLastRequest.oldest : disk.leastRecent;
      const usedAt = entry === NONE ? this.agenda.now : entries.lastRequests[entry];
      const idleAt = usedAt + this.settings.inactive;
      if (entry === NONE || idleAt > this.doneUntil) {
        this.nextDue = Math.min(this.nextDue, idleAt);
        return;
      }
      this.drop(entry, Outcome.idle);
    }
  }

  private dropExpired(): void {
    const { byExpiry, entries } = this;
    if (!byExpiry) return;
    for (let entry = byExpiry.first; entry !== NONE; entry = byExpiry.first) {
      const goneAt = entries.expiries[entry] + this.settings.grace;
      if (goneAt > this.doneUntil) {
        this.nextDue = Math.min(this.nextDue, goneAt);
        return;
      }
      this.drop(entry, Outcome.expiry);
    }
  }

  private sweep(): void {
    const { disk } = this;
    const { evictEvery } = this.settings;
    this.doneUntil = this.nextSweep;
    this.dropIdle();
    this.dropExpired();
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
