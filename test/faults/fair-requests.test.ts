import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import type { Api } from '../support/api.js';
import { csvLog, sweepOf } from '../support/samples.js';
import { useService } from '../support/stack.js';

const service = useService(['--no-worker'], { REELSIM_UPLOAD_TIMEOUT: '4s' });

/** An upload that sends a row now and then, until it is told to end or to fall silent. */
function trickle({ url, key }: Api) {
  const headers = { Authorization: `Bearer ${key}` };
  const upload = request(`${url}/v1/traces?name=slow`, { method: 'POST', headers });
  const answer = once(upload, 'response').then(([response]) => json(response));
  upload.write(csvLog(10));
  const timer = setInterval(() => upload.write('1800000000,/vod/1.mp4,1037\n'), 100);
  const fallSilent = () => {
    clearInterval(timer);
    return answer;
  };
  onTestFinished(() => clearInterval(timer));
  const end = () => {
    upload.end();
    return fallSilent();
  };
  return { fallSilent, end };
}

it("lets another team's upload past slow ones, and keeps the team's own waiting", async () => {
  const [slow, other] = [await service.api.newTeam(), await service.api.newTeam()];
  // Larger than every buffer on the way, so that it is the server that holds it up.
  const large = Buffer.from(csvLog(300_000));
  const holders = [1, 2, 3, 4].map(() => trickle(slow));
  await other.upload('name=first', csvLog()).expect(201);

  let answered = false;
  const waiting = slow.upload('name=waiting', large).then((response) => {
    answered = true;
    return response;
  });
  await other.upload('name=second', csvLog()).expect(201);
  await sleep(6000);
  expect(answered).toBe(false);

  for (const holder of holders) expect(await holder.end()).toMatchObject({ name: 'slow' });
  expect((await waiting).body).toMatchObject({ summary: { requests: 300_000 } });
});

it('refuses an upload whose sender falls silent, and says so', async () => {
  const team = await service.api.newTeam();
  expect(await trickle(team).fallSilent()).toMatchObject({
    status: 400,
    detail: expect.stringContaining('nothing arrived for 4 s'),
  });
  expect((await team.read('/v1/traces')).items).toEqual([]);
});

it("answers another team's check ahead of a line of large ones", async () => {
  const [heavy, other] = [await service.api.newTeam(), await service.api.newTeam()];
  const large = {
    ...sweepOf(1),
    sweep: { 'workload.zipf': { from: 0.1, to: 1, steps: 50_000 } },
    params: { ...sweepOf(1).params, cacheObjects: 10 },
  };
  let done = 0;
  const checks = Array.from({ length: 9 }, () =>
    heavy.create('/v1/scenarios/check', large).then(() => done++),
  );
  await Promise.race(checks);
  await other.create('/v1/scenarios/check', sweepOf(1));
  // In one line, it would begin only once seven of the nine were done.
  expect(done).toBeLessThan(7);
  await Promise.all(checks);
});
