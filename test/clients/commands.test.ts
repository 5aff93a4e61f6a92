import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Api } from '../support/api.js';
import { ALLOW_RECEIVERS, startReceiver } from '../support/receiver.js';
import { reelsim } from '../support/reelsim.js';
import { sweepOf, withFiles } from '../support/samples.js';
import { useService } from '../support/stack.js';

describe('the commands for what a team keeps', { timeout: 600_000 }, () => {
  const service = useService([], ALLOW_RECEIVERS);

  /** A new team, and ways to run a command with its key. */
  async function user() {
    const team = await service.api.newTeam();
    const attempt = (...args: string[]) =>
      reelsim(args, { REELSIM_URL: team.url, REELSIM_API_KEY: team.key });
    const out = async (...args: string[]) => {
      const { code, stdout, stderr } = await attempt(...args);
      expect(code, stderr).toBe(0);
      return stdout.trim();
    };
    return { team, attempt, out };
  }

  it("set up a nightly sweep that follows each night's log", async () => {
    const { team, attempt, out } = await user();
    const files = {
      'monday.csv': 'ts,u,n\n1,a,10\n2,b,10\n',
      'tuesday.csv': 'time,url,bytes\n1,a,10\n2,a,10\n',
      'size.yaml': 'model: replay\nparams: { workload: { trace: edge }, cacheSize: 1kB }',
    };
    await withFiles(files, async (folder) => {
      const upload = (file: string, ...flags: string[]) =>
        out('traces', 'upload', join(folder, file), '--name=edge', ...flags);
      expect(await upload('monday.csv', '--columns=object=u,size=n')).toMatch(/objects +2/);
      const path = join(folder, 'size.yaml');
      const id = await out('scenarios', 'save', path);
      await out('schedules', 'create', 'nightly', '--scenario=size', '--cron=0 3 1 1 *');
      await upload('tuesday.csv');
      expect(await out('schedules', 'run', 'nightly')).toContain('50.00%');

      writeFileSync(path, await out('scenarios', 'show', 'size'));
      writeFileSync(path, readFileSync(path, 'utf8').replace('1kB', '5'));
      expect(await out('scenarios', 'save', path)).toBe(id);
      const { points } = JSON.parse(await out('scenarios', 'run', id, '--json'));
      expect(points[0].metrics.hitRatio.mean).toBe(0);
    });

    await out('schedules', 'pause', 'nightly');
    expect(await out('schedules', 'list')).toMatch(/0 3 1 1 \* +UTC +paused +nightly/);
    expect(await out('schedules', 'firings', 'nightly')).toMatch(/submitted/);
    const inUse = await attempt('traces', 'delete', 'edge');
    expect(inUse).toMatchObject({ code: 2, stderr: expect.stringContaining('force') });
    await out('traces', 'delete', 'edge', '--force');
    expect((await team.read('/v1/traces')).items).toMatchObject([{ summary: { objects: 2 } }]);
  });

  it('refuse a name that stands for nothing, or for two things', async () => {
    const { team, attempt } = await user();
    for (const points of [1, 2]) await team.create('/v1/scenarios', sweepOf(points));
    const refused = (pattern: RegExp) => ({ code: 2, stderr: expect.stringMatching(pattern) });
    expect(await attempt('scenarios', 'delete', 'sweep')).toMatchObject(refused(/2 scenarios are/));
    expect(await attempt('traces', 'show', '../keys')).toMatchObject(refused(/there is no trace/));
    expect((await team.read('/v1/scenarios')).items).toHaveLength(2);
  });

  it('print a key or a secret alone, for a script to keep', async () => {
    const { team, out } = await user();
    const wall = new Api(team.url, await out('keys', 'create', 'wall', '--read-only'));
    await wall.post('/v1/keys').expect(403);
    await out('keys', 'revoke', 'wall');
    await wall.get('/v1/keys').expect(401);

    const { url, received } = await startReceiver((response) => response.writeHead(410).end());
    expect(await out('webhooks', 'create', url)).toMatch(/^whsec_\S+$/);
    await team.run(sweepOf(1));
    await expect.poll(() => received.length).toBe(1);
    await expect.poll(() => out('webhooks', 'deliveries', url)).toMatch(/failed +1 +answered 410/);
  });
});
