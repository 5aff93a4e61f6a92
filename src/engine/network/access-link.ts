import type { Actor, Agenda } from '../structures/agenda.js';
import { EventQueue } from '../structures/event-queue.js';
import { IndexedHeap } from '../structures/indexed-heap.js';
import { lastPassing } from '../structures/search.js';
import type { Flow } from './shared-link.js';

/** A limit is rounded up by at most this share, and to at least this many bit/s. */
const BAND_WIDTH = 0.01;
const LEAST_LIMIT = 1000;

export interface LimitedFlow extends Flow {
  /** Which band it is in. Only the link writes this. */
  band: number;
}

/** The transfers of one limit. They advance together, so one count of bits stands for all. */
class Band {
  readonly byFinish = new EventQueue();
  /** 0 is the fastest. */
  number = 0;
  limit = 0;
  flows = 0;
  /** Whether it goes at its limit, and not at the link's equal share. */
  isLimited = false;
  /** The bits that each had had when its clock, which is the time or the equal share, read `mark`. */
  bits = 0;
  mark = 0;
}

/**
 * A link whose transfers each have a limit of their own, shared max-min fairly: those that cannot
 * use an equal share take their limit, and the others divide the rest. When the share moves past a
 * limit, a whole band changes sides, so a transfer costs the logarithm of their number even if all
 * have one limit.
 */
export class AccessLink implements Actor {
  readonly id: number;
  dueAt = Infinity;
  /** The bands in use by number, and in order from the slowest. The first `split` are limited. */
  private readonly bands: (Band | undefined)[];
  private readonly order: Band[] = [];
  private readonly spare: Band[] = [];
  private split = 0;
  /** Each band's first finish, by its own clock. */
  private readonly limited: IndexedHeap;
  private readonly sharing: IndexedHeap;
  /** Limits are whole numbers, so their sum does not drift. */
  private limitedRate = 0;
  private sharers = 0;
  private bitsEach = 0;
  private updatedAt = 0;

  constructor(
    private readonly rate: number,
    private readonly agenda: Agenda,
  ) {
    this.id = agenda.enrol(this);
    const count = this.bandFor(0) + 1;
    this.bands = new Array(count).fill(undefined);
    this.limited = new IndexedHeap(count);
    this.sharing = new IndexedHeap(count);
  }

  start(flow: LimitedFlow & Actor, bits: number, limit: number): void {
    this.advance();
    this.join(flow, bits, this.bandFor(limit));
    this.plan();
  }

  bitsLeft(flow: LimitedFlow): number {
    this.advance();
    return flow.finishesAt - this.carriedIn(this.bands[flow.band] as Band);
  }

  /** Gives a transfer a new limit. */
  limit(flow: LimitedFlow, limit: number): void {
    const number = this.bandFor(limit);
    if (number === flow.band) return;
    const bits = this.bitsLeft(flow);
    this.leave(flow);
    this.join(flow, bits, number);
    this.plan();
  }

  /** Takes off a transfer that is not over. */
  cancel(flow: LimitedFlow): void {
    this.advance();
    this.leave(flow);
    this.plan();
  }

  wake(): void {
    const { agenda, limited, sharing } = this;
    if (agenda.now !== this.dueAt) return;
    // No call is made for what changes in the loop, which sees to that itself.
    while (Math.min(this.limitedDue(), this.sharingDue()) <= agenda.now) {
      const band = this.bands[(this.limitedDue() <= agenda.now ? limited : sharing).peek()] as Band;
      const flow = this.flowOf(band.byFinish.next);
      this.cancel(flow);
      flow.cross();
    }
    this.dueAt = Infinity;
    this.plan();
  }

  private bandFor(limit: number): number {
    const steps = Math.log(this.rate / Math.max(LEAST_LIMIT, limit)) / BAND_WIDTH;
    return steps > 0 ? Math.floor(steps) : 0;
  }

  private flowOf(id: number): LimitedFlow {
    return this.agenda.actor(id) as LimitedFlow & Actor;
  }

  private advance(): void {
    const { now } = this.agenda;
    if (this.sharers === 0) this.bitsEach = 0;
    else this.bitsEach += ((now - this.updatedAt) * (this.rate - this.limitedRate)) / this.sharers;
    this.updatedAt = now;
  }

  private carriedIn({ isLimited, bits, mark, limit }: Band): number {
    return bits + (isLimited ? (this.updatedAt - mark) * limit : this.bitsEach - mark);
  }

  private join(flow: LimitedFlow, bits: number, number: number): void {
    const band = this.bands[number] ?? this.open(number);
    flow.band = number;
    flow.finishesAt = this.carriedIn(band) + bits;
    const isFirst = flow.finishesAt < band.byFinish.nextTime;
    band.byFinish.push(flow.finishesAt, flow.id);
    band.flows++;
    this.count(band, 1);
    if (isFirst) this.rank(band);
  }

  private leave(flow: LimitedFlow): void {
    const band = this.bands[flow.band] as Band;
    const { byFinish } = band;
    const wasFirst = flow.finishesAt === byFinish.nextTime;
    flow.finishesAt = NaN;
    band.flows--;
    this.count(band, -1);
    if (!wasFirst) return;
    // One that left from further back stays in the queue until it comes to the front.
    for (; byFinish.size > 0; byFinish.pop()) {
      const next = this.flowOf(byFinish.next);
      if (next.finishesAt === byFinish.nextTime && next.band === band.number) break;
    }
    if (band.flows > 0) this.rank(band);
    else this.close(band);
  }

  private open(number: number): Band {
    const band = (this.bands[number] = this.spare.pop() ?? new Band());
    const place = this.placeOf(number);
    this.order.splice(place, 0, band);
    band.number = number;
    band.limit = Math.ceil(this.rate * Math.exp(-number * BAND_WIDTH));
    band.isLimited = place <= this.split;
    band.bits = 0;
    band.mark = band.isLimited ? this.updatedAt : this.bitsEach;
    if (band.isLimited) this.split++;
    return band;
  }

  private close(band: Band): void {
    this.heapOf(band).remove(band.number);
    this.order.splice(this.placeOf(band.number), 1);
    if (band.isLimited) this.split--;
    this.bands[band.number] = undefined;
    this.spare.push(band);
  }

  /** How many of the bands in use are slower than this one. */
  private placeOf(number: number): number {
    const { order } = this;
    return lastPassing((count) => order[count - 1].number > number, 0, order.length);
  }

  private heapOf({ isLimited }: Band): IndexedHeap {
    return isLimited ? this.limited : this.sharing;
  }

  private count(band: Band, flows: number): void {
    if (band.isLimited) this.limitedRate += flows * band.limit;
    else this.sharers += flows;
  }

  private rank(band: Band): void {
    const left = band.byFinish.nextTime - band.bits;
    this.heapOf(band).set(band.number, band.mark + (band.isLimited ? left / band.limit : left));
  }

  /** Whether all that share could go at this band's limit. */
  private allows({ limit }: Band): boolean {
    return this.limitedRate + limit * this.sharers <= this.rate;
  }

  private changeSides(band: Band): void {
    this.heapOf(band).remove(band.number);
    this.count(band, -band.flows);
    band.bits = this.carriedIn(band);
    band.isLimited = !band.isLimited;
    band.mark = band.isLimited ? this.updatedAt : this.bitsEach;
    this.count(band, band.flows);
    this.rank(band);
  }

  private limitedDue(): number {
    const { limited } = this;
    return limited.size > 0 ? limited.keyOf(limited.peek()) : Infinity;
  }

  private sharingDue(): number {
    const { sharing, sharers } = this;
    if (sharers === 0) return Infinity;
    const left = sharing.keyOf(sharing.peek()) - this.bitsEach;
    return this.updatedAt + (left * sharers) / (this.rate - this.limitedRate);
  }

  /** Finds the fair share, and asks to be woken. A call that comes too early only plans again. */
  private plan(): void {
    const { order } = this;
    while (this.split > 0 && !this.allows(order[this.split - 1])) {
      this.changeSides(order[--this.split]);
    }
    while (this.split < order.length && this.allows(order[this.split])) {
      this.changeSides(order[this.split++]);
    }
    const due = Math.max(this.agenda.now, Math.min(this.limitedDue(), this.sharingDue()));
    if (due >= this.dueAt) return;
    this.dueAt = due;
    this.agenda.schedule(this);
  }
}
