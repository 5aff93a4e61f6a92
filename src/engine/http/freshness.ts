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

  /** When a response that arrives now stops being fresh. */
  expiryOf({ file, age }: Exchange): number {
    const { agenda, content, clockPhase } = this.world;
    const left = content.lifetimeOf(file) - (this.server.readsAge ? age : 0);
    if (!this.server.wholeSeconds || left <= 0) return agenda.now + left;
    return Math.floor(agenda.now + clockPhase) + Math.floor(left) + 1 - clockPhase;
  }

  noteStored(entry: number, { age }: Exchange): void {
    if (this.server.sendsAge !== 'received' || (age === 0 && !this.receivedAges)) return;
    (this.receivedAges ??= new Float32Array(this.room))[entry] = age;
  }

  /** The Age header of a held copy. It is of no use for a file that never expires. */
  ageOf(entry: number, file: number, expiry: number): number {
    const { sendsAge } = this.server;
    if (expiry === Infinity) return 0;
    if (sendsAge === 'received') return this.receivedAges?.[entry] ?? 0;
    const age = this.world.content.lifetimeOf(file) - (expiry - this.world.agenda.now);
    return sendsAge === 'whole' ? Math.floor(age + 1e-9) : age;
  }
}
