import type { Actor, Agenda } from '../structures/agenda.js';
import { EventQueue } from '../structures/event-queue.js';

/** One transfer's place on a shared link. */
export interface Flow {
  /** Its number in the agenda. */
  readonly id: number;
  /** The link's `carried` at which it is over. Only the link writes this. */
  finishesAt: number;
  /** Called when the last bit has crossed. */
  cross(): void;
}

/**
 * A link that its transfers share equally (processor sharing). All advance together, so one count
 * of the bits that each has had stands for all, and a transfer costs the logarithm of their number.
 */
export class SharedLink implements Actor {
  readonly id: number;
  dueAt = Infinity;
  private readonly byFinish = new EventQueue();
  private flows = 0;
  private bitsEach = 0;
  private updatedAt = 0;

  constructor(
    readonly rate: number,
    private readonly agenda: Agenda,
  ) {
    this.id = agenda.enrol(this);
  }

  /** The bits that a transfer would have had by now, had it always been there. */
  get carried(): number {
    const { flows, bitsEach } = this;
    return flows > 0
      ? bitsEach + ((this.agenda.now - this.updatedAt) * this.rate) / flows
      : bitsEach;
  }

  start(flow: Flow & Actor, bits: number): void {
    this.changeFlows(1);
    flow.finishesAt = this.bitsEach + bits;
    this.byFinish.push(flow.finishesAt, flow.id);
    this.plan();
  }

  /** Takes off a transfer that is not over. */
  cancel(flow: Flow): void {
    this.changeFlows(-1);
    flow.finishesAt = NaN;
    this.plan();
  }

  wake(): void {
    if (this.agenda.now !== this.dueAt) return;
    this.dueAt = Infinity;
    while (this.nextFinish() <= this.agenda.now) {
      const { nextTime } = this.byFinish;
      const flow = this.flowOf(this.byFinish.pop());
      if (flow.finishesAt !== nextTime) continue;
      this.changeFlows(-1);
      flow.finishesAt = NaN;
      flow.cross();
    }
    this.plan();
  }

  private flowOf(id: number): Flow {
    return this.agenda.actor(id) as Flow & Actor;
  }

  private changeFlows(step: number): void {
    this.bitsEach = this.carried;
    this.updatedAt = this.agenda.now;
    this.flows += step;
  }

  /** The first in the queue may have been cancelled, and then this is only too early. */
  private nextFinish(): number {
    if (this.flows === 0) return Infinity;
    return this.updatedAt + ((this.byFinish.nextTime - this.bitsEach) * this.flows) / this.rate;
  }

  /** A call that comes too early finds nothing to do and plans again, so only a later one is replaced. */
  private plan(): void {
    const due = Math.max(this.agenda.now, this.nextFinish());
    if (due >= this.dueAt) return;
    this.dueAt = due;
    this.agenda.schedule(this);
  }
}
