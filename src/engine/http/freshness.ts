import type { Entries } from './entries.js';
import type { Exchange } from './exchange.js';
import type { Server } from './servers/server.js';
import type { World } from './settings.js';

/** A server's reckoning of lifetimes and ages, for one cache's entries. */
export class Freshness {
  /** The Age with which each came, where that is passed on or ignored. Made when one is above 0. */
  private receivedAges?: Float32Array = undefined;

  constructor(
    private readonly server: Server,
    private readonly world: World,
    private readonly room: number,
  ) {}

  /** Works out when a response that arrives now stops being fresh. */
  setExpiry(fetch: Exchange): void {
    const { agenda, content, clockPhase } = this.world;
    const left = content.lifetimeOf(fetch.file) - (this.server.readsAge ? fetch.age : 0);
    fetch.expiry =
      this.server.wholeSeconds && left > 0
        ? Math.floor(agenda.now + clockPhase) + Math.floor(left) + 1 - clockPhase
        : agenda.now + left;
  }

  noteStored(entry: number, { age }: Exchange): void {
    if (this.server.sendsAge !== 'received' || (age === 0 && !this.receivedAges)) return;
    (this.receivedAges ??= new Float32Array(this.room))[entry] = age;
  }

  /** Makes a response at least as old as the held copy of its slice. */
  addAge(request: Exchange, entries: Entries): void {
    const { sendsAge } = this.server;
    const left = entries.expiries[request.entry] - this.world.agenda.now;
    if (left === Infinity) return;
    let age = this.world.content.lifetimeOf(request.file) - left;
    if (sendsAge === 'whole') age = Math.floor(age + 1e-9);
    if (sendsAge === 'received') age = this.receivedAges ? this.receivedAges[request.entry] : 0;
    if (age > request.age) request.age = age;
  }
}
