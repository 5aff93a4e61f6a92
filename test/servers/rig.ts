import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Agent, createServer, get, type IncomingHttpHeaders } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from '../support/reelsim.js';

export const HOST = '127.0.0.1';

/** A path says what it is: /set-up/lifetime/size/name. */
export const pathFor = (setUp: string, maxAge: number, size: number, name: string | number) =>
  `/${setUp}/${maxAge}/${size}/${name}`;

export interface Ask {
  readonly time: number;
  readonly path: string;
  readonly range?: string;
}

export interface Answer extends Ask {
  readonly began: number;
  readonly seconds: number;
  readonly bytes: number;
  readonly headers: IncomingHttpHeaders;
}

async function listen(server: ReturnType<typeof createServer>) {
  await once(server.listen(0, HOST), 'listening');
  return (server.address() as AddressInfo).port;
}

export async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

/** An origin that counts what each set-up asks of it, and the real servers in front of it. */
export class Rig {
  readonly folder = scratchFolder();
  readonly counts: Record<string, { requests: number; bytes: number }> = {};
  private readonly processes: { child: ChildProcess; exited: Promise<unknown> }[] = [];
  private readonly agent = new Agent({ keepAlive: true });

  private readonly origin = createServer(({ url = '', headers }, response) => {
    const [, setUp, maxAge, size] = url.split('/');
    const [, from = 0, to = Infinity] = /(\d+)-(\d+)/.exec(headers.range ?? '')?.map(Number) ?? [];
    const last = Math.min(to, Number(size) - 1);
    const isUnchanged = headers['if-none-match'] !== undefined;
    const bytes = isUnchanged ? 0 : last - from + 1;
    const count = (this.counts[setUp] ??= { requests: 0, bytes: 0 });
    count.requests++;
    count.bytes += bytes;
    setTimeout(() => {
      response.writeHead(isUnchanged ? 304 : headers.range ? 206 : 200, {
        'cache-control': `max-age=${maxAge}`,
        etag: '"1"',
        'accept-ranges': 'bytes',
        ...(!isUnchanged && { 'content-length': bytes }),
        ...(headers.range && { 'content-range': `bytes ${from}-${last}/${size}` }),
      });
      response.end(Buffer.alloc(bytes));
    }, this.fetchTime * 1000);
  });

  constructor(readonly fetchTime: number) {}

  startOrigin() {
    // A connection that is closed for being idle can race with the next request on it.
    this.origin.keepAliveTimeout = 600_000;
    return listen(this.origin);
  }

  /** Each location is given a cache zone and a log of its own name. */
  async startNginx(port: number, locations: Record<string, string>, http = '') {
    const { folder } = this;
    const names = Object.keys(locations);
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
    const config = `
      daemon off; pid nginx.pid; ${process.getuid?.() === 0 ? 'user root;' : ''}
      events { worker_connections 4096; }
      http {
        ${temporary.map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
        log_format timed '${NGINX_LOG_FORMAT}';
        access_log off; keepalive_timeout 600s;
        ${http}
        ${names.map((name) => `proxy_cache_path ${name} keys_zone=${name}:1m;`).join('\n')}
        server {
          listen ${HOST}:${port};
          ${names.map((name) => `location /${name}/ { proxy_cache ${name}; access_log ${name}.log timed; ${locations[name]} }`).join('\n')}
        }
      }`;
    writeFileSync(join(folder, 'nginx.conf'), config);
    await this.start('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], port);
  }

  async startVarnish(port: number, vcl: string) {
    const [file, work] = ['cache.vcl', 'varnish'].map((name) => join(this.folder, name));
    writeFileSync(file, vcl);
    const options = ['-F', '-T', 'none', '-a', `${HOST}:${port}`, '-f', file, '-n', work];
    await this.start('varnishd', ['-j', 'none', '-p', 'timeout_idle=600', ...options], port);
  }

  nginxLog(name: string) {
    return readFileSync(join(this.folder, `${name}.log`), 'utf8');
  }

  /** Makes each request at its time, however the earlier ones fare. */
  drive(port: number, asks: readonly Ask[]) {
    const { agent } = this;
    const fetchOne = async (ask: Ask): Promise<Answer> => {
      await sleep(ask.time * 1000);
      const began = Date.now() / 1000;
      const headers = ask.range ? { range: ask.range } : {};
      const [response] = await once(
        get({ host: HOST, port, path: ask.path, headers, agent }),
        'response',
      );
      let bytes = 0;
      for await (const chunk of response) bytes += chunk.length;
      if (response.statusCode >= 300) throw new Error(`${ask.path} gave ${response.statusCode}`);
      return {
        ...ask,
        began,
        seconds: Date.now() / 1000 - began,
        bytes,
        headers: response.headers,
      };
    };
    return Promise.all(asks.map(fetchOne));
  }

  /** Stops the servers, which leaves their logs whole. */
  async stop() {
    this.agent.destroy();
    for (const { child } of this.processes) child.kill();
    await Promise.all(this.processes.map(({ exited }) => exited));
    this.origin.close().closeAllConnections();
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async start(program: string, args: string[], port: number) {
    const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
    const child = spawn(program, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
    let said = '';
    let hasEnded = false;
    child.stderr.on('data', (text) => (said += text));
    const exited = once(child, 'close')
      .catch((error) => (said += error))
      .finally(() => (hasEnded = true));
    this.processes.push({ child, exited });
    while (!(await accepts(port))) {
      if (hasEnded) throw new Error(`${program} did not start: ${said}`);
      await sleep(100);
    }
  }
}

export const NGINX_LOG_FORMAT =
  '$msec "$request" $status $body_bytes_sent "$http_range" $upstream_cache_status $request_time';

async function accepts(port: number) {
  const socket = connect(port, HOST);
  const isOpen = await once(socket, 'connect').then(Boolean, () => false);
  socket.destroy();
  return isOpen;
}
