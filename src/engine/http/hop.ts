import { BITS_PER_BYTE } from '../core/units.js';
import { SharedLink } from '../network/shared-link.js';
import type { Agenda } from '../structures/agenda.js';
import type { Exchange, Waker } from './exchange.js';

/** The way of a response to whoever asked: a fixed delay, and then a link that responses share. */
export class Hop implements Waker {
  private readonly link?: SharedLink;

  constructor(
    private readonly agenda: Agenda,
    private readonly delay: number,
    rate?: number,
  ) {
    this.link = rate === undefined ? undefined : new SharedLink(rate, agenda);
  }

  /** True if it takes no time. Otherwise the receiver is told when the response has arrived. */
  send(exchange: Exchange): boolean {
    if (this.delay === 0) return this.transmit(exchange);
    exchange.waker = this;
    exchange.dueAt = this.agenda.now + this.delay;
    this.agenda.schedule(exchange);
    return false;
  }

  wake(exchange: Exchange): void {
    if (this.transmit(exchange)) exchange.receiver.receive(exchange);
  }

  private transmit(exchange: Exchange): boolean {
    if (!this.link || exchange.bodyBytes === 0) return true;
    this.link.start(exchange, exchange.bodyBytes * BITS_PER_BYTE);
    return false;
  }
}
