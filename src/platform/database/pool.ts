import pg from 'pg';
import type { Log } from '../log.js';
import { isOutage } from './outage.js';
import { WatchedClient, type Watch } from './watched-client.js';

/** How long a statement waits for a connection while all are in use. */
const WAIT_MS = 20_000;

export interface PoolOptions extends Omit<Watch, 'url'> {
  /** Asked anew for each connection, since an embedded Postgres moves when it restarts. */
  readonly address: () => string;
  readonly size: number;
  /** The code of every error that may be gone at the next try, whatever the driver called it. */
  readonly outageCode: string;
}

export function openPool({ address, size, outageCode, ...watch }: PoolOptions, log: Log): pg.Pool {
  const report = log.occasionally('Postgres cannot serve');
  const marking = <Result>(result: Result): Result => {
    // The pool calls its own methods with a callback, and the result passes through here later.
    if (!(result instanceof Promise)) return result;
    return result.catch((cause: NodeJS.ErrnoException) => {
      if (!isOutage(cause)) throw cause;
      const message = cause.message || String(cause.code);
      report(message);
      throw Object.assign(new Error(message, { cause }), { code: outageCode });
    }) as Result;
  };
  const marked = <Method extends (...args: never[]) => unknown>(method: Method): Method =>
    ((...args) => marking(method(...args))) as Method;

  class Client extends WatchedClient {
    constructor() {
      super({ ...watch, url: address() });
      this.query = marked(this.query.bind(this));
    }
  }
  const pool = new pg.Pool({
    Client,
    max: size,
    connectionTimeoutMillis: WAIT_MS,
    // So that by the time one is found silent, the idle ones that went silent with it are gone.
    idleTimeoutMillis: watch.silenceMs,
  });
  pool.query = marked(pool.query.bind(pool));
  pool.connect = marked(pool.connect.bind(pool));
  return pool.on('error', ({ message }) => report(message));
}
