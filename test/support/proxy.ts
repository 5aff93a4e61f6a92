import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** A way to a server on this machine, which a test can break as a network would. */
export class Proxy {
  url = '';
  private state: 'open' | 'silent' | 'refusing' = 'open';
  private trigger?: { text: string; fire: () => void };
  private readonly sockets = new Set<Socket>();
  /** Those that still carry data. */
  private readonly live = new Set<Socket>();
  private readonly server = createServer({ allowHalfOpen: true, noDelay: true });

  static async to(target: string) {
    const proxy = new Proxy();
    const url = new URL(target);
    const port = Number(url.port);
    proxy.server.on('connection', (client) => proxy.accept(client, port));
    await once(proxy.server.listen(0, '127.0.0.1'), 'listening');
    url.port = String((proxy.server.address() as AddressInfo).port);
    proxy.url = url.href;
    return proxy;
  }

  /** Every connection drops whatever is sent, for good, and neither end is told. So do new ones. */
  silence() {
    this.state = 'silent';
    this.live.clear();
  }

  /** Falls silent just after a client has sent `text`. */
  silenceAfter(text: string) {
    return new Promise<void>((fire) => (this.trigger = { text, fire }));
  }

  /** Resets every connection, and each new one. */
  refuse() {
    this.state = 'refusing';
    for (const socket of this.sockets) socket.destroy();
  }

  /** New connections work again. */
  reopen() {
    this.state = 'open';
  }

  close() {
    this.refuse();
    this.server.close();
  }

  private accept(client: Socket, port: number) {
    this.keep(client.resume());
    if (this.state === 'refusing') client.destroy();
    if (this.state !== 'open') return;
    const server = connect({ port, host: '127.0.0.1', allowHalfOpen: true, noDelay: true });
    this.keep(server);
    this.forward(client, server);
    this.forward(server, client);
    client.on('data', (data) => {
      if (!this.trigger || !data.includes(this.trigger.text)) return;
      this.silence();
      this.trigger.fire();
      this.trigger = undefined;
    });
  }

  private keep(socket: Socket) {
    this.sockets.add(socket);
    socket.on('error', () => undefined).on('close', () => this.sockets.delete(socket));
  }

  private forward(from: Socket, to: Socket) {
    this.live.add(from);
    from.on('data', (data) => this.live.has(from) && to.write(data));
    from.on('end', () => this.live.has(from) && to.end());
    from.on('close', () => this.live.delete(from) && to.destroySoon());
  }
}
