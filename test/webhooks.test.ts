import { Webhook } from 'standardwebhooks';
import { describe, expect, it } from 'vitest';
import { Api } from './support/api.js';
import { ALLOW_RECEIVERS, startReceiver } from './support/receiver.js';
import { ENDLESS, sweepOf } from './support/samples.js';
import { useService } from './support/stack.js';

describe('webhooks', () => {
  const service = useService([], ALLOW_RECEIVERS);

  /** A new team with a webhook at a new receiver. */
  async function hooked(answer?: Parameters<typeof startReceiver>[0]) {
    const [team, receiver] = [await service.api.newTeam(), await startReceiver(answer)];
    const webhook = (await team.post('/v1/webhooks', { url: receiver.url }).expect(201)).body;
    const deliveries = async () => (await team.read(`/v1/webhooks/${webhook.id}/deliveries`)).items;
    return { team, webhook, deliveries, ...receiver };
  }

  /** Reads, after cutting short every wait for a next attempt. */
  const hurried = (read: () => Promise<unknown>) => () =>
    service.stack
      .sql(`UPDATE "Delivery" SET "nextAttemptAt" = now() WHERE status = 'pending'`)
      .then(read);

  it('tell of each end, signed so that the standard library accepts it', async () => {
    const { team, webhook, received, deliveries } = await hooked();
    const other = await hooked();
    const { points, ...succeeded } = await team.run(sweepOf(2, 200, { name: 'café "1"' }));
    const solve = { vary: 'cacheObjects', between: [1, 9], metric: 'hitRatio', atLeast: 0.1 };
    await team.upload('name=log', 'time,url,bytes\n1,/a,5\n').expect(201);
    const params = { workload: { trace: 'log' }, warmup: 5 };
    const failed = await team.finished(await team.submit({ model: 'replay', params, solve }));
    const endless = await team.submit(ENDLESS);
    const cancelled = await team.create(`/v1/experiments/${endless}/cancel`);
    await team.delete(`/v1/experiments/${endless}`).expect(204);
    const optimize = { maximize: 'hitRatio', vary: { cacheObjects: [1, 2] } };
    const searched = await team.finished(await team.submit({ ...sweepOf(1), sweep: {}, optimize }));

    await expect.poll(deliveries).toMatchObject(Array(4).fill({ status: 'delivered' }));
    const verifier = new Webhook(webhook.secret);
    const events = received.map(({ body, headers }) => verifier.verify(body, headers));
    const event = (type, data) => ({ type, timestamp: data.finishedAt, data });
    expect(events).toHaveLength(4);
    expect(events).toContainEqual(event('experiment.succeeded', succeeded));
    expect(events).toContainEqual(event('experiment.succeeded', searched));
    expect(events).toContainEqual(event('experiment.failed', failed));
    expect(events).toContainEqual(event('experiment.cancelled', cancelled));
    const [{ body, headers }] = received;
    expect(() => new Webhook(other.webhook.secret).verify(body, headers)).toThrow();
    expect(await other.deliveries()).toEqual([]);
  });

  it('are tried again under one id, and follow no redirect', async () => {
    const elsewhere = await startReceiver();
    const { team, webhook, received, deliveries } = await hooked((response, earlier) => {
      if (earlier === 0) return response.writeHead(307, { location: elsewhere.url }).end();
      return earlier === 1 ? response.destroy() : response.writeHead(204).end();
    });
    await team.run(sweepOf(1));
    await expect.poll(hurried(deliveries)).toMatchObject([{ status: 'delivered' }]);

    const query = `query ($id: ID!) {
      deliveries(webhookId: $id) { nodes { id attempts { at status error } } }
    }`;
    const [{ id, attempts }] = (await team.data(query, webhook)).deliveries.nodes;
    expect(attempts).toMatchObject([
      { status: 307, error: 'answered 307, and redirects are not followed' },
      { status: null, error: 'socket hang up' },
      { status: 204, error: null },
    ]);
    expect(received.map(({ headers }) => headers['webhook-id'])).toEqual([id, id, id]);
    expect(elsewhere.received).toEqual([]);
  });

  it('are given up at 410, or after the last attempt', async () => {
    const gone = await hooked((response) => response.writeHead(410).end());
    const broken = await hooked((response) => response.writeHead(500).end());
    await Promise.all([gone, broken].map(({ team }) => team.run(sweepOf(1))));
    await expect.poll(gone.deliveries).toMatchObject([{ status: 'failed', attempts: [{}] }]);
    const ended = [{ status: 'failed', nextAttemptAt: null }];
    await expect.poll(hurried(broken.deliveries)).toMatchObject(ended);
    expect(broken.received).toHaveLength(11);
  });

  it("are a team's own, and show their secret once", async () => {
    const { team, webhook, url } = await hooked();
    const { secret, ...shown } = webhook;
    expect(secret).toMatch(/^whsec_/);
    expect((await team.read('/v1/webhooks')).items).toEqual([shown]);
    const path = `/v1/webhooks/${webhook.id}`;
    for (const request of [service.api.get(`${path}/deliveries`), service.api.delete(path)]) {
      await request.expect(404);
    }
    const { apiKey } = await team.create('/v1/keys', { name: 'wall', readOnly: true });
    await new Api(team.url, apiKey).post('/v1/webhooks', { url }).expect(403);
    for (let more = 1; more < 20; more++) await team.create('/v1/webhooks', { url });
    await team.post('/v1/webhooks', { url }).expect(409);
    await team.delete(path).expect(204);
    await team.get(path).expect(404);
  });

  it('refuse an address that is not public, when created and at each attempt', async () => {
    const { team, webhook, port, received, deliveries } = await hooked();
    const refusals = {
      [`http://localhost:${port}`]: /localhost is not a public address/,
      [`http://user:password@127.0.0.1:${port}`]: /no user or password/,
      [`ftp://127.0.0.1:${port}`]: /expected an address/,
      hook: /expected an address/,
    };
    for (const [url, reason] of Object.entries(refusals)) {
      expect((await team.post('/v1/webhooks', { url }).expect(400)).body.detail).toMatch(reason);
    }
    // As if its name had come to stand for a private address since.
    const moved = [`http://localhost:${port}`, webhook.id];
    await service.stack.sql('UPDATE "Webhook" SET url = $1 WHERE id = $2', moved);
    await team.run(sweepOf(1));
    const firstError = async () => (await deliveries())[0].attempts[0]?.error;
    await expect.poll(firstError).toMatch(/not a public address/);
    expect(received).toEqual([]);
  });
});
