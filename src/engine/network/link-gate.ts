import type { Random } from '../core/random.js';
import type { Alarm } from '../simulation/scheduler.js';
import { EventQueue } from '../structures/event-queue.js';
import type { Negotiation, QueueOptions } from './link-options.js';
import { goesBefore, WaitingLine, type Waiter } from './waiting-line.js';

/** How a request came to be served. */
export type Admission = 'direct' | 'negotiated' | 'queued';
/** Why a request was not. */
export type Loss = 'blocked' | 'abandoned';

/** What a gate asks of its simulation, which numbers the requests. Qualities count from 1. */
export interface GatedStreams {
  /** Whether there is room for the stream now. */
  fits(request: number, quality: number): boolean;
  /** Whether there could ever be: a stream that cannot fit is not left to hold up the queue. */
  fitsWhenIdle(request: number, quality: number): boolean;
  /** Names what the last `fits` found full. Left out where all requests need the same link. */
  lineOf?(request: number): number;
  linkRate(request: number, quality: number): number;
  price(request: number, quality: number): number;
  /** Takes the stream's room. The simulation gives it back, and then calls `serveWaiting`. */
  start(request: number, quality: number, now: number, admission: Admission): void;
  lose(request: number, loss: Loss): void;
}

export interface GateOptions {
  readonly negotiation?: Negotiation;
  readonly queue?: QueueOptions;
}

interface Place {
  readonly waiter: Waiter;
  readonly line: number;
}

/**
 * Decides what becomes of each request. One that fits starts at once. Otherwise the client is offered
 * the best lower quality that fits, and failing that it waits, or is blocked. Each thing that can be
 * full has a line of its own, which is served from its head for as long as the head fits.
 */
export class LinkGate implements Alarm {
  /** Only lines in which somebody waits. */
  private readonly lines = new Map<number, WaitingLine>();
  private readonly waiting = new Map<number, Place>();
  /** Tickets, by when their holders give up. The first is always of one who still waits. */
  private readonly deadlines = new EventQueue();
  private readonly answers: Random;
  private readonly patience: Random;
  private tickets = 0;

  constructor(
    private readonly streams: GatedStreams,
    private readonly options: GateOptions,
    random: Random,
  ) {
    this.answers = random.stream('negotiation');
    this.patience = random.stream('patience');
  }

  /** When the next client gives up. */
  get nextTime(): number {
    return this.deadlines.nextTime;
  }

  arrive(request: number, quality: number, now: number): void {
    if (this.streams.fits(request, quality)) {
      this.streams.start(request, quality, now, 'direct');
    } else if (!this.negotiate(request, quality, now) && !this.enqueue(request, quality, now)) {
      this.streams.lose(request, 'blocked');
    }
  }

  /** Call whenever room is given back. */
  serveWaiting(now: number): void {
    while (this.lines.size > 0) {
      const waiter = this.firstThatFits();
      if (!waiter) return;
      this.dismiss(waiter);
      this.streams.start(waiter.request, waiter.quality, now, 'queued');
    }
  }

  /** That client leaves. */
  ring(now: number): void {
    const { waiter } = this.placeOf(this.deadlines.next);
    this.dismiss(waiter);
    this.streams.lose(waiter.request, 'abandoned');
    // It may have been a head, in the way of a smaller stream.
    this.serveWaiting(now);
  }

  /** Of the heads. The last call of `fits` is for the one that is returned. */
  private firstThatFits(): Waiter | undefined {
    let best: Waiter | undefined;
    let isLastTried = false;
    for (const [line, waiters] of this.lines) {
      while (waiters.size > 0 && !(best && goesBefore(best, waiters.head))) {
        const { head } = waiters;
        isLastTried = this.streams.fits(head.request, head.quality);
        if (isLastTried) best = head;
        if (isLastTried || !this.redirect(head, line)) break;
      }
    }
    if (best && !isLastTried) this.streams.fits(best.request, best.quality);
    return best;
  }

  /** Sends on a head that now lacks something else, so that it holds nobody up. False if it stays. */
  private redirect(waiter: Waiter, from: number): boolean {
    const { streams } = this;
    const line = streams.lineOf?.(waiter.request) ?? from;
    if (line === from) return false;
    if (streams.fitsWhenIdle(waiter.request, waiter.quality)) {
      this.leaveLine(waiter);
      this.joinLine(waiter, line);
    } else {
      this.dismiss(waiter);
      streams.lose(waiter.request, 'blocked');
    }
    return true;
  }

  private negotiate(request: number, wanted: number, now: number): boolean {
    const { negotiation } = this.options;
    if (!negotiation) return false;
    let offer = wanted - 1;
    while (offer > 0 && !this.streams.fits(request, offer)) offer--;
    if (offer === 0 || !this.answers.chance(negotiation.acceptProbability)) return false;
    this.streams.start(request, offer, now, 'negotiated');
    return true;
  }

  private enqueue(request: number, quality: number, now: number): boolean {
    const { queue } = this.options;
    if (!queue || !this.streams.fitsWhenIdle(request, quality)) return false;
    const line = this.streams.lineOf?.(request) ?? 0;
    if ((this.lines.get(line)?.size ?? 0) >= queue.size) return false;
    const ticket = this.tickets++;
    this.deadlines.push(now + this.patience.exponential(queue.meanPatience), ticket);
    this.joinLine({ request, quality, rank: this.rank(queue, request, quality), ticket }, line);
    return true;
  }

  private placeOf(ticket: number): Place {
    return this.waiting.get(ticket) as Place;
  }

  private joinLine(waiter: Waiter, line: number): void {
    const waiters = this.lines.get(line) ?? new WaitingLine();
    waiters.join(waiter);
    this.lines.set(line, waiters);
    this.waiting.set(waiter.ticket, { waiter, line });
  }

  private leaveLine(waiter: Waiter): void {
    const { line } = this.placeOf(waiter.ticket);
    const waiters = this.lines.get(line) as WaitingLine;
    waiters.leave(waiter);
    if (waiters.size === 0) this.lines.delete(line);
  }

  private dismiss(waiter: Waiter): void {
    const { deadlines, waiting } = this;
    this.leaveLine(waiter);
    waiting.delete(waiter.ticket);
    while (deadlines.size > 0 && !waiting.has(deadlines.next)) deadlines.pop();
  }

  private rank({ order }: QueueOptions, request: number, quality: number): number {
    if (order === 'resources') return this.streams.linkRate(request, quality);
    return order === 'revenue' ? -this.streams.price(request, quality) : 0;
  }
}
