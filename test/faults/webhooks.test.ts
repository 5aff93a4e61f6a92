import { expect, it, onTestFinished } from 'vitest';
import { ALLOW_RECEIVERS, startReceiver } from '../support/receiver.js';
import { sweepOf } from '../support/samples.js';
import { Stack } from '../support/stack.js';

async function openStack() {
  const stack = await new Stack().open();
  onTestFinished(() => stack.close());
  return { stack, serve: () => stack.serve(['--no-worker'], ALLOW_RECEIVERS) };
}

it('delivers an end after a crash before sending, and again after one while sending', async () => {
  const { stack, serve } = await openStack();
  const { url, received } = await startReceiver((response, earlier) => earlier && response.end());
  const first = await serve();
  const webhook = await first.create('/v1/webhooks', { url });
  const id = await first.submit(sweepOf(2));
  await first.server.stop('SIGKILL');

  const worker = await stack.worker();
  await worker.says(/experiment succeeded/);
  await worker.stop('SIGKILL');
  expect(received).toEqual([]);

  const second = await serve();
  await expect.poll(() => received.length).toBe(1);
  await second.server.stop('SIGKILL');

  const third = await serve();
  const deliveries = async () => (await third.read(`/v1/webhooks/${webhook.id}/deliveries`)).items;
  await expect.poll(deliveries).toMatchObject([{ experimentId: id, status: 'delivered' }]);
  expect(received).toHaveLength(2);
  expect(received[1]).toMatchObject({
    body: received[0].body,
    headers: { 'webhook-id': received[0].headers['webhook-id'] },
  });
});

it("delivers to one team while another's receiver never answers", async () => {
  const admin = await (await openStack()).serve();
  const [silent, prompt] = [await startReceiver(() => undefined), await startReceiver()];
  const [slow, other] = [await admin.newTeam(), await admin.newTeam()];
  const endOne = async (team) =>
    team.create(`/v1/experiments/${await team.submit(sweepOf(1))}/cancel`);
  for (let count = 0; count < 20; count++) await slow.create('/v1/webhooks', { url: silent.url });
  for (let count = 0; count < 10; count++) await endOne(slow);
  await other.create('/v1/webhooks', { url: prompt.url });
  await endOne(other);

  await expect.poll(() => prompt.received.length).toBe(1);
  expect(silent.received.length).toBeLessThan(64);
});
