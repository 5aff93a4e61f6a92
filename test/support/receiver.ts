import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const ALLOW_RECEIVERS = { REELSIM_WEBHOOK_ALLOW: '127.0.0.1' };

/** A webhook receiver on loopback, for one test. `answer` is told how many requests came before. */
export async function startReceiver(
  answer: (response: ServerResponse, earlier: number) => unknown = (response) => response.end(),
) {
  const received: { headers: Record<string, string>; body: string }[] = [];
  const server = createServer(async (request, response) => {
    const headers = request.headers as Record<string, string>;
    answer(response, received.push({ headers, body: await text(request) }) - 1);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}/hook`, port, received };
}
