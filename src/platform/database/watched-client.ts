import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import pg from 'pg';
import { withDeadline } from '../deadline.js';

/** Begins each of our statements, which is how we know them on the server, even behind a pooler. */
const MARK = '/* reelsim ';

/** A transaction whose client has gone silent would hold its locks until TCP gives up, in hours. */
export const END_ABANDONED = `
  SELECT pg_terminate_backend(pid) FROM pg_stat_activity
  WHERE datname = current_database() AND usename = session_user AND starts_with(query, '${MARK}')
    AND xact_start IS NOT NULL AND wait_event = 'ClientRead'
    AND state_change < now() - 2 * $1::float8 * interval '1 ms'`;

const AT_WORK = `
  SELECT FROM pg_stat_activity
  WHERE starts_with(query, $1) AND state = 'active' AND wait_event_type IS DISTINCT FROM 'Client'`;

export interface Watch {
  readonly url: string;
  /** How long a connection may be silent before we ask why. */
  readonly silenceMs: number;
  /** Sent at login, where they overrule the address's `options`. */
  readonly parameters?: Record<string, string>;
}

/** What the driver has, and its types leave out. */
interface Driver {
  readyForQuery: boolean;
  getStartupConf(): object;
}

/**
 * A connection that notices when it has gone silent, as after a failover. A deadline would also cut
 * off statements that are only slow, so it asks the server, on a new connection, which this is.
 */
export class WatchedClient extends pg.Client {
  private readonly mark = `${MARK}${randomBytes(6).toString('hex')} */ `;

  constructor(private readonly watch: Watch) {
    super(configOf(watch));
    // Its statements fail too, and without a listener so would the process.
    this.on('error', () => undefined).once('connect', () => {
      const socket = this.connection.stream as Socket;
      socket.setTimeout(watch.silenceMs).on('timeout', () => void this.onSilence(socket));
    });
  }

  getStartupConf(): object {
    const usual = (pg.Client.prototype as unknown as Driver).getStartupConf.call(this);
    return { ...usual, ...this.watch.parameters };
  }

  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it stands for every overload
  override query(query: any, ...rest: any[]): any {
    const config = typeof query === 'string' ? { text: query } : (query as pg.QueryConfig);
    return super.query({ ...config, text: this.mark + config.text }, ...rest);
  }

  private async onSilence(socket: Socket): Promise<void> {
    if (socket.writableEnded) return void socket.destroy();
    if ((this as unknown as Driver).readyForQuery) {
      // Waiting for a notification, it would never find out that none can come.
      if (this.listenerCount('notification') > 0) this.query('SELECT').catch(() => undefined);
    } else {
      const heard = socket.bytesRead;
      if (!(await this.isAtWork()) && socket.bytesRead === heard) {
        socket.destroy(new Error('the connection went silent'));
      }
    }
    socket.setTimeout(this.watch.silenceMs);
  }

  private async isAtWork(): Promise<boolean> {
    const other = new pg.Client(configOf(this.watch)).on('error', () => undefined);
    const ask = async (): Promise<boolean> => {
      await other.connect();
      const { rows } = await other.query(AT_WORK, [this.mark]);
      // An answer that was sent just before we asked has time to arrive meanwhile.
      await other.query(END_ABANDONED, [this.watch.silenceMs]);
      return rows.length > 0;
    };
    try {
      return await withDeadline(ask(), this.watch.silenceMs, 'Postgres');
    } catch {
      return false;
    } finally {
      void other.end();
    }
  }
}

function configOf({ url, silenceMs }: Watch): pg.ClientConfig {
  return {
    connectionString: url,
    connectionTimeoutMillis: silenceMs,
    keepAlive: true,
    keepAliveInitialDelayMillis: silenceMs,
  };
}
