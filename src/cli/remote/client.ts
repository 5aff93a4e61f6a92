import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { Readable } from 'node:stream';
import { text as readText } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../engine/core/input-error.js';
import { isRecord } from '../../engine/core/json.js';
import { printable } from '../output/table.js';
import { serverAddress } from './server-address.js';

const CONNECT_TIMEOUT_MS = 10_000;
const ANSWER_TIMEOUT_MS = 120_000;
/** A limit on requests lifts within a minute; any longer wait is the user's to decide. */
const PATIENCE_SECONDS = 60;

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there; start it with `reelsim serve`, or set REELSIM_URL',
  ENOTFOUND: 'there is no such host',
  ECONNRESET: 'it closed the connection',
  EPIPE: 'it closed the connection',
  EPROTO: 'it does not speak HTTPS',
};

/** The server is down or cannot serve just now, so that trying again may help. */
export class ServerAway extends Error {}

export interface Upload {
  readonly content: Readable;
  readonly bytes: number;
  readonly contentType?: string;
}

interface Answer {
  readonly status: number;
  readonly retryAfter: number;
  readonly body: unknown;
}

/** The REST API. It is built on node:http because fetch gives a large upload only five minutes. */
export class Client {
  private readonly server = serverAddress(process.env);

  get url(): string {
    return this.server.url;
  }

  async get<T>(path: string, query: Record<string, string | number | undefined> = {}): Promise<T> {
    for (let waited = 0; ;) {
      const answer = await this.exchange('GET', withQuery(path, query));
      waited += answer.retryAfter;
      if (answer.status !== 429 || waited > PATIENCE_SECONDS) return this.accept(answer);
      await sleep(answer.retryAfter * 1000);
    }
  }

  async post<T>(path: string, body: object = {}): Promise<T> {
    return this.accept(await this.exchange('POST', path, JSON.stringify(body)));
  }

  async put<T>(path: string, body: object): Promise<T> {
    return this.accept(await this.exchange('PUT', path, JSON.stringify(body)));
  }

  async patch<T>(path: string, body: object): Promise<T> {
    return this.accept(await this.exchange('PATCH', path, JSON.stringify(body)));
  }

  async delete(path: string, query = {}): Promise<void> {
    const answer = await this.exchange('DELETE', withQuery(path, query));
    if (answer.status !== 204) this.accept(answer);
  }

  async upload<T>(path: string, query: Record<string, string>, file: Upload): Promise<T> {
    return this.accept(await this.exchange('POST', withQuery(path, query), file));
  }

  private async exchange(method: string, path: string, body?: string | Upload): Promise<Answer> {
    const isUpload = typeof body === 'object';
    const request = (this.url.startsWith('https') ? httpsRequest : httpRequest)(this.url + path, {
      method,
      agent: false,
      timeout: CONNECT_TIMEOUT_MS,
      headers: {
        Authorization: `Bearer ${this.server.key}`,
        'Content-Type': isUpload
          ? (body.contentType ?? 'application/octet-stream')
          : 'application/json',
        'Content-Length': isUpload ? body.bytes : Buffer.byteLength(body ?? ''),
        // Otherwise a server that refuses an upload early hangs up before its answer can be read.
        Connection: 'keep-alive',
      },
    });
    // This one counts from the connection on. Parsing a large upload may take any time.
    request.setTimeout(isUpload ? 0 : ANSWER_TIMEOUT_MS);
    request.on('timeout', () => request.destroy(new Error('it does not answer')));
    const content = isUpload ? body.content : Readable.from(body ?? '');
    content.on('error', (error) => request.destroy(error)).pipe(request);
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request.on('response', resolve).on('error', reject);
      });
      return {
        status: response.statusCode ?? 0,
        retryAfter: Math.max(1, Number(response.headers['retry-after']) || 1),
        body: parseJson(await readText(response)),
      };
    } catch (cause) {
      if (cause instanceof InputError) throw cause;
      const { code = '', message } = cause as NodeJS.ErrnoException;
      throw new ServerAway(`cannot reach ${this.url}: ${CAUSES[code] ?? message}`, { cause });
    } finally {
      content.destroy();
      request.destroy();
    }
  }

  private accept<T>({ status, body }: Answer): T {
    if (status < 300 && isRecord(body)) return body as T;
    const detail = isRecord(body) && typeof body.detail === 'string' ? body.detail : undefined;
    const said = detail?.split('\n').map(printable).join('\n');
    if (status >= 500)
      throw new ServerAway(`${this.url} answered ${status}: ${said ?? 'no cause'}`);
    if (said === undefined) {
      throw new Error(`${this.url} answered ${status}, and not as Reelsim does; check REELSIM_URL`);
    }
    if (status === 429) throw new Error(said);
    const refusedKey = `${this.url} refused the key in ${this.server.keySource}`;
    throw InputError.at('', status === 401 ? `${refusedKey}: ${said}` : said);
  }
}

function withQuery(path: string, query: Record<string, string | number | undefined>): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const search = new URLSearchParams(
    given.map(([name, value]): [string, string] => [name, String(value)]),
  );
  return given.length > 0 ? `${path}?${search}` : path;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
