import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { ADMIN_KEY } from '../support/api.js';
import { ALLOW_RECEIVERS, startReceiver } from '../support/receiver.js';
import { ROOT } from '../support/reelsim.js';
import { FAILING, SCENARIOS, UPLOADS } from '../support/releases/scenarios.js';
import { withFiles } from '../support/samples.js';
import { useService } from '../support/stack.js';
import { tool, typeErrors } from '../support/tools.js';

describe('the OpenAPI document', { timeout: 600_000 }, () => {
  const service = useService([], ALLOW_RECEIVERS);
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  let document;

  beforeAll(async () => {
    document = await service.api.read('/docs-json');
    ajv.addSchema(document, 'api');
  });

  /** How a value departs from the schema at a place in the document. */
  function faults(value: unknown, ...place: string[]) {
    const pointer = place.map((key) => encodeURIComponent(key.replaceAll('/', '~1'))).join('/');
    return ajv.validate(`api#/${pointer}`, value) ? '' : ajv.errorsText().slice(0, 2000);
  }

  it("passes Redocly's recommended rules, with no warning", () =>
    withFiles({ 'api.json': JSON.stringify(document) }, async (folder) => {
      const { stdout } = await tool('redocly', ['lint', 'api.json', '--format=json'], folder);
      const { problems } = JSON.parse(stdout);
      expect(problems.map(({ message, location }) => `${location[0].pointer}: ${message}`)).toEqual(
        [],
      );
    }));

  it('generates a client that runs an experiment, and in which mistakes do not compile', () => {
    const files = {
      'api.json': JSON.stringify(document),
      'package.json': '{"type": "module"}',
      'program.ts': readFileSync(join(import.meta.dirname, 'openapi-client.ts')),
    };
    return withFiles(files, async (folder) => {
      symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
      const generated = await tool('openapi-typescript', ['api.json', '-o', 'api.ts'], folder);
      expect(generated).toMatchObject({ failed: false });
      expect(await typeErrors('program.ts', folder, '--types', 'node', '--skipLibCheck')).toBe('');
      const { output } = await tool('tsx', ['program.ts', service.api.url, ADMIN_KEY], folder);
      // Of a, b, a, c, a, no request hits in a cache of one object, and two do in a large one.
      const result = { status: 'succeeded', hitRatios: [0, 0.4], bytes: 60, seconds: 4 };
      expect(output.trim()).toBe(JSON.stringify(result));
    });
  });

  it('allows every example', () => {
    const folder = join(ROOT, 'examples');
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    const examples = names.filter((name) => name.endsWith('.yaml'));
    expect(examples.length).toBeGreaterThan(50);
    for (const name of examples) {
      // A server takes the name of a trace where a file has its path.
      const text = readFileSync(join(folder, name), 'utf8');
      const scenario = parse(text, (_, value) => (value?.file ? 'log' : value));
      expect(faults(scenario, 'components', 'schemas', 'ScenarioDocument'), name).toBe('');
    }
  });

  it('is true of what every route that answers JSON gives', async () => {
    const { api } = service;
    const { url, received } = await startReceiver();
    const webhook = await api.create('/v1/webhooks', { url });
    for (const [query, content] of Object.entries(UPLOADS)) {
      await api.upload(query, content).expect(201);
    }
    const scheduleId = await api.pausedSchedule(SCENARIOS['replay with a goal']);
    const goal = await api.create(`/v1/schedules/${scheduleId}/run`);
    const optimize = {
      minimize: 'cacheObjects',
      goals: [{ metric: 'hitRatio', atLeast: 0.2 }],
      vary: { cacheObjects: [1, 50, 100] },
    };
    const optimized = { model: 'replay', params: { workload: { trace: 'log' } }, optimize };
    const others = [FAILING, SCENARIOS.replay, SCENARIOS['replay of a sample'], optimized];
    const experiments = [goal.id, ...(await Promise.all(others.map((one) => api.submit(one))))];
    const advice = await api.create('/v1/advice', { trace: 'log', goals: ['hitRatio>=30%'] });
    experiments.push(advice.id);
    await Promise.all(experiments.map(api.finished));
    await expect.poll(() => received.length).toBe(experiments.length);

    const ids = {
      traces: (await api.read('/v1/traces')).items.map(({ id }) => id),
      experiments,
      advice: [advice.id],
      scenarios: [goal.scenarioId],
      schedules: [scheduleId],
      webhooks: [webhook.id],
      keys: [(await api.create('/v1/keys', {})).id],
      teams: [(await api.newTeam({ storedBytes: '1GB' })).teamId],
      models: ['replay'],
    };
    const json = ['content', 'application/json', 'schema'];
    for (const [route, { get }] of Object.entries<{ get? }>(document.paths)) {
      if (!get?.responses[200]?.content?.['application/json'] || route.endsWith('chart')) continue;
      for (const id of route.includes('{') ? ids[route.split('/')[2]] : ['']) {
        const path = route.replace('{revision}', '1').replace(/{\w+}/, id);
        const place = ['paths', route, 'get', 'responses', '200', ...json];
        expect(faults(await api.read(path), ...place), path).toBe('');
      }
    }
    for (const { body } of received) {
      const place = ['webhooks', 'experimentEnded', 'post', 'requestBody', ...json];
      expect(faults(JSON.parse(body), ...place)).toBe('');
    }
  });
});
