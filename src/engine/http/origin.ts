import type { Content } from './content.js';
import type { Exchange, Upstream } from './exchange.js';
import type { Hop } from './hop.js';

export interface OriginListener {
  /** The origin has been asked, and has set the response's `bodyBytes`. */
  onOriginRequest(exchange: Exchange): void;
}

/** Has every file, and answers each request in the same time. */
export class Origin implements Upstream {
  constructor(
    private readonly content: Content,
    private readonly hop: Hop,
    private readonly listener: OriginListener,
  ) {}

  take(exchange: Exchange): boolean {
    beginResponse(exchange, this.content);
    exchange.version = this.content.segments?.versionOf(exchange.file) ?? 0;
    this.listener.onOriginRequest(exchange);
    return this.hop.send(exchange);
  }
}

/** Sets what every upstream starts from: a new response, with a body unless that is not wanted. */
export function beginResponse(exchange: Exchange, content: Content): void {
  const isUnchanged = exchange.isConditional && !content.changes(exchange.file);
  exchange.bodyBytes = isUnchanged ? 0 : exchange.end - exchange.start;
  exchange.wasFound = true;
  exchange.age = 0;
}
