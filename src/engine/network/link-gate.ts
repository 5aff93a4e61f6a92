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

/**
 * Decides what becomes of each request. One that fits starts at once. Otherwise the client is offered
 * the best lower quality that fits, and failing that it waits, or is blocked. Each thing that can be
 * full has a line of its own, which is served from its head for as long as the head fits.
 */
export class LinkGate implements Alarm {
  private readonly lines = new Map<number, WaitingLine>();
  private readonly onlyLine = new WaitingLine();
  /** Those in which somebody waits. */
  private readonly busyLines: WaitingLine[] = [];
  /** Places in `waiters`, by when their holders give up. The first is of one who still waits. */
  private readonly deadlines = new EventQueue();
  private readonly waiters: Waiter[] = [];
  private readonly freePlaces: number[] = [];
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
    while (this.busyLines.length > 0) {
      const waiter = this.firstThatFits();
      if (!waiter) return;
      this.dismiss(waiter);
      this.streams.start(waiter.request, waiter.quality, now, 'queued');
    }
  }

  /** That client leaves. */
  ring(now: number): void {
    const waiter = this.waiters[this.deadlines.next];
    this.dismiss(waiter);
    this.streams.lose(waiter.request, 'abandoned');
    // It may have been a head, in the way of a smaller stream.
    this.serveWaiting(now);
  }

  /** Of the heads. The last call of `fits` is for the one that is returned. */
  private firstThatFits(): Waiter | undefined {
    let best: Waiter | undefined;
    let isLastTried = false;
    // From the end, since a line that empties gives its place to the last.
    for (let i = this.busyLines.length - 1; i >= 0; i--) {
      const line = this.busyLines[i];
      while (line.size > 0 && !(best && goesBefore(best, line.head))) {
        const { head } = line;
        isLastTried = this.streams.fits(head.request, head.quality);
        if (isLastTried) best = head;
        if (isLastTried || !this.redirect(head)) break;
      }
    }
    if (best && !isLastTried) this.streams.fits(best.request, best.quality);
    return best;
  }

  /** Sends on a head that now lacks something else, so that it holds nobody up. False if it stays. */
  private redirect(waiter: Waiter): boolean {
    const { streams } = this;
    const line = streams.lineOf && this.lineFor(waiter.request);
    if (!line || line === waiter.line) return false;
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
    const line = this.lineFor(request);
    if (line.size >= queue.size) return false;
    const waiter = {
      request,
      quality,
      rank: this.rank(queue, request, quality),
      ticket: this.tickets++,
      line,
    };
    const place = this.freePlaces.pop() ?? this.waiters.length;
    this.waiters[place] = waiter;
    this.deadlines.push(now + this.patience.exponential(queue.meanPatience), place);
    this.joinLine(waiter, line);
    return true;
  }

  private lineFor(request: number): WaitingLine {
    if (!this.streams.lineOf) return this.onlyLine;
    const name = this.streams.lineOf(request);
    let line = this.lines.get(name);
    if (!line) this.lines.set(name, (line = new WaitingLine()));
    return line;
  }

  private joinLine(waiter: Waiter, line: WaitingLine): void {
    if (line.size === 0) this.busyLines.push(line);
    line.join(waiter);
  }

  private leaveLine(waiter: Waiter): void {
    const { busyLines } = this;
    const line = waiter.line as WaitingLine;
    line.leave(waiter);
    if (line.size > 0) return;
    busyLines[busyLines.indexOf(line)] = busyLines[busyLines.length - 1];
    busyLines.pop();
  }

  private dismiss(waiter: Waiter): void {
    const { deadlines, waiters } = this;
    this.leaveLine(waiter);
    while (deadlines.size > 0 && !waiters[deadlines.next].line)
      this.freePlaces.push(deadlines.pop());
  }

  private rank({ order }: QueueOptions, request: number, quality: number): number {
    if (order === 'resources') return this.streams.linkRate(request, quality);
    return order === 'revenue' ? -this.streams.price(request, quality) : 0;
  }
}
