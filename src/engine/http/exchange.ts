import type { Flow } from '../network/shared-link.js';
import type { Actor, Agenda } from '../structures/agenda.js';
import { isHit, Outcome } from './outcome.js';
import type { Server } from './servers/server.js';

/** Whoever made a request. */
export interface Receiver {
  /** The response has arrived, later than the request was made. */
  receive(exchange: Exchange): void;
}

/** A tier, or the origin. */
export interface Upstream {
  /** True if the response is there at once. Otherwise the exchange's receiver is told later. */
  take(exchange: Exchange): boolean;
}

/** Whoever holds an exchange while it waits for a time. */
export interface Waker {
  wake(exchange: Exchange): void;
}

const NOBODY: Receiver & Waker = { receive() {}, wake() {} };

/** One HTTP request and its response. Exchanges are used again, so a request allocates nothing. */
export class Exchange implements Actor, Flow {
  readonly id: number;

  // The request.
  file = 0;
  /** The first byte, and one past the last. */
  start = 0;
  end = 0;
  /** Whether the sender holds a copy, and wants the body only if it has changed. */
  isConditional = false;
  /** Whether a cache made it of itself, to have the file before it is asked for. */
  isAhead = false;
  /** The sender's number, for routing by client. */
  client = 0;
  sentAt = 0;
  /** Whether it follows the warm-up. A fetch is measured if the request that caused it is. */
  isMeasured = false;
  /** The sender's own number for it. A fetch has that of the request that caused it. */
  tag = 0;
  receiver: Receiver = NOBODY;

  // The response.
  outcome: Outcome = Outcome.hit;
  /** Whether all of it came from this upstream's own copies, whatever its log says. */
  wasFound = true;
  /** Its Age header. */
  age = 0;
  /** Which version of a changing file it is. */
  version = 0;
  bodyBytes = 0;
  /** Which cache of the tier answered. */
  cache = 0;

  // The cache's work on it.
  /** The first byte that is not yet served, and the slice that holds it, with its entry. */
  cursor = 0;
  sliceStart = 0;
  sliceEnd = 0;
  entry = 0;
  /** When it began to wait for another's fetch of that slice. */
  waitingSince = 0;
  nextWaiter?: Exchange = undefined;

  // As a cache's fetch.
  /** The entry that it is for, and whether it may be stored there. */
  fills = 0;
  isStored = false;
  /** When the response stops being fresh, by the receiver's reckoning. */
  expiry = 0;
  /** The request that caused it, unless that was served at once. */
  requester?: Exchange = undefined;
  firstWaiter?: Exchange = undefined;
  lastWaiter?: Exchange = undefined;

  waker: Waker = NOBODY;
  dueAt = 0;
  finishesAt = NaN;

  constructor(agenda: Agenda) {
    this.id = agenda.enrol(this);
  }

  /** A request misses for the cause of its first slice that does, unless only the first is logged. */
  note({ logsFirstSlice }: Server, outcome: Outcome): void {
    if (!isHit(outcome)) this.wasFound = false;
    const isWorse = isHit(this.outcome) && outcome > this.outcome;
    if (this.cursor === this.start || (isWorse && !logsFirstSlice)) this.outcome = outcome;
  }

  /** Takes the slice at the cursor from a fetch. */
  advanceBy(fetch: Exchange): void {
    this.cursor = this.sliceEnd;
    this.version = fetch.version;
    if (fetch.age > this.age) this.age = fetch.age;
  }

  wake(): void {
    this.waker.wake(this);
  }

  cross(): void {
    this.receiver.receive(this);
  }
}

export class ExchangePool {
  private readonly spare: Exchange[] = [];
  private spareCount = 0;

  constructor(private readonly agenda: Agenda) {}

  /** An unconditional request that is sent now. The caller says for what. */
  open(receiver: Receiver): Exchange {
    const exchange =
      this.spareCount > 0 ? this.spare[--this.spareCount] : new Exchange(this.agenda);
    exchange.receiver = receiver;
    exchange.sentAt = this.agenda.now;
    exchange.isConditional = exchange.isAhead = false;
    return exchange;
  }

  close(exchange: Exchange): void {
    this.spare[this.spareCount++] = exchange;
  }
}
