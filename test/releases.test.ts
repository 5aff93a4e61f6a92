import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { buildSchema, findBreakingChanges } from 'graphql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ENGINE_VERSION } from '../src/engine/version.js';
import { Api } from './support/api.js';
import { ROOT } from './support/reelsim.js';
import { commandOutputs, usageOf } from './support/releases/commands.js';
import { breaks, contractOf } from './support/releases/contract.js';
import { runStoredScenarios } from './support/releases/fill.js';
import { changedNumbers, csvRows } from './support/releases/numbers.js';
import { failedProbes, restatedDefaults } from './support/releases/probes.js';
import { runLocally } from './support/samples.js';
import { Stack } from './support/stack.js';

// Each folder is what `npm run save-release` wrote for a release. Never edit one.
const RELEASES = join(ROOT, 'test', 'fixtures', 'releases');

describe.each(readdirSync(RELEASES))('release %s', (version) => {
  const has = (name) => existsSync(join(RELEASES, version, `${name}.gz`));
  const read = (name) => {
    const path = join(RELEASES, version, name);
    return (has(name) ? gunzipSync(readFileSync(`${path}.gz`)) : readFileSync(path)).toString();
  };
  const readJson = (name) => JSON.parse(read(name));
  const released = { openapi: readJson('openapi.json'), models: readJson('models.json') };
  const saved = readJson('answers.json');
  const scenarios = saved.answers['/v1/scenarios'].items;
  /** The first fixture holds only the contract and finished experiments. */
  const isFull = has('results.json');
  const stack = new Stack();
  let team: Api;
  let current;

  beforeAll(async () => {
    await stack.open();
    await stack.sql(read('database.sql'));
    // Whatever today's date, the upgrade has made each active schedule miss a firing.
    await stack.sql(`UPDATE "Schedule" SET "nextRunAt" = now() - interval '1h' WHERE NOT paused`);
    team = new Api((await stack.serve(['--no-worker'])).url, saved.key);
    current = await contractOf(team);
  });
  afterAll(() => stack.close());

  it('has a database that opens whole', async () => {
    // More kinds of thing may have come to count as stored.
    const me = saved.answers['/v1/teams/me'];
    const least = me.usage.storedBytes;
    me.usage.storedBytes = expect.toSatisfy((bytes) => bytes >= least, `at least ${least}`);
    for (const [path, answer] of Object.entries<object>(saved.answers)) {
      expect({ [path]: await team.read(path) }).toMatchObject({ [path]: answer });
    }
  });

  it('has routes, metrics and GraphQL fields that all still stand', () => {
    expect(breaks(released, current)).toEqual([]);
    const [before, after] = [read('schema.graphql'), current.graphql].map((sdl) =>
      buildSchema(sdl),
    );
    expect(findBreakingChanges(before, after)).toEqual([]);
  });

  it('would be seen to break', () => {
    const broken = structuredClone(released);
    delete broken.openapi.components.schemas.Progress.properties.done;
    const { parameters } = broken.openapi.paths['/v1/traces'].get;
    parameters.push({ name: 'new', required: true });
    Object.assign(parameters.find(({ name }) => name === 'limit').schema, {
      maximum: 9,
      default: 9,
    });
    broken.models.find(({ name }) => name === 'replay').metrics.shift();
    expect(breaks(released, broken)).toEqual(
      expect.arrayContaining([
        'gone: get /v1/experiments/{id} 200.progress.done',
        'gone: get /v1/traces parameters.limit defaults to 100',
        'gone: replay reports hitRatio in ratio',
        'narrowed: get /v1/traces parameters.limit as integer',
        'newly required: get /v1/traces parameters.new always',
      ]),
    );
  });

  it('is served by the schema that schema.graphql holds (vitest -u renews it)', async () => {
    await expect(current.graphql).toMatchFileSnapshot(join(ROOT, 'schema.graphql'));
  });

  if (!isFull) {
    it('has traces that load and scenarios that still run', async () => {
      await stack.worker();
      for (const experiment of Object.values(await runStoredScenarios(team, scenarios))) {
        expect(experiment).toMatchObject({ status: 'succeeded', reusedRuns: 0 });
      }
    });
    return;
  }

  it('has parameters that take every value they took, with the same defaults', () => {
    expect(failedProbes(readJson('probes.json'))).toEqual([]);
    expect(restatedDefaults(released.models, current.models)).toEqual([]);
  });

  it('has commands and flags that still stand, and print what they did', async () => {
    const { usage, outputs } = readJson('commands.json');
    for (const [command, offers] of Object.entries<string[]>(usage)) {
      const now = (await usageOf(command)).offers;
      expect(offers.filter((offer) => !now.includes(offer))).toEqual([]);
    }
    const { csv, ...printed } = await commandOutputs(outputs.files);
    // A correction: 0.2.0 took this log's 200 whole videos for the segments of one title.
    expect(printed.inspect.summary).not.toHaveProperty('audience');
    delete outputs.inspect.summary.audience;
    expect({ ...printed, csv: csvRows(csv) }).toMatchObject({
      ...outputs,
      csv: csvRows(outputs.csv),
    });
  });

  it('has results that export with the same columns and cells', async () => {
    for (const [id, text] of Object.entries<string>(saved.csv)) {
      const response = await team.get(`/v1/experiments/${id}/results?format=csv`).expect(200);
      expect(csvRows(response.text)).toMatchObject(csvRows(text));
    }
  });

  it('has points that are found, ranked and paired as they were', async () => {
    for (const [query, answer] of Object.entries<object>(saved.searches)) {
      expect({ [query]: await team.data(query) }).toMatchObject({ [query]: answer });
    }
  });

  it('has keys that may do what they could, and no more', async () => {
    const readOnly = new Api(team.url, saved.keys.readOnly);
    await readOnly.get('/v1/traces').expect(200);
    await readOnly.post('/v1/keys', { name: 'more' }).expect(403);
    await new Api(team.url, saved.keys.revoked).get('/v1/traces').expect(401);
  });

  it('has an idempotency key that still gives its experiment', async () => {
    const { key, body } = saved.idempotent;
    const submit = (request) => team.post('/v1/experiments', request).set('Idempotency-Key', key);
    expect((await submit(body)).body.id).toBe(saved.ids.failed);
    await submit({ scenarioId: scenarios[0].id }).expect(409);
  });

  describe('once a worker starts', () => {
    const savedAs = (name: string) =>
      saved.answers['/v1/experiments'].items.find(({ id }) => id === saved.ids[name]);
    const isSameEngine = savedAs('running').engineVersion === ENGINE_VERSION;
    const fingerprints = async (id: string) => {
      const rows = await stack.sql('SELECT fingerprint FROM "Run" WHERE "experimentId" = $1', [id]);
      return rows.map((row) => row.fingerprint);
    };
    let earlierRuns: string[];

    beforeAll(async () => {
      earlierRuns = await fingerprints(saved.ids.running);
      await stack.worker();
    });

    it('ends the half-done experiment with the numbers of one engine', async () => {
      const { id, progress } = savedAs('running');
      expect(await team.finished(id)).toMatchObject({
        status: 'succeeded',
        engineVersion: ENGINE_VERSION,
        progress: { ...progress, done: progress.total },
      });
      const { scenario } = saved.answers[`/v1/experiments/${id}/definition`];
      expect(await team.points(id)).toEqual(await runLocally(scenario));
      const kept = (await fingerprints(id)).filter((run) => earlierRuns.includes(run));
      expect(kept).toHaveLength(isSameEngine ? progress.done : 0);
    });

    it('runs the queued experiment', async () => {
      const ended = await team.finished(saved.ids.queued);
      expect(ended).toMatchObject({ status: 'succeeded', engineVersion: ENGINE_VERSION });
    });

    it('makes up the firing that the active schedule missed', async () => {
      const { key, schedule } = saved.nightly;
      const [owner, path] = [new Api(team.url, key), `/v1/schedules/${schedule.id}`];
      const firing = async () => (await owner.read(`${path}/firings`)).items.at(-1);
      await expect.poll(firing).toMatchObject({ outcome: 'submitted' });
      expect((await owner.finished((await firing()).experimentId)).status).toBe('succeeded');
      expect(await owner.read(path)).toMatchObject({ ...schedule, nextRunAt: expect.any(String) });
    });

    it('retries, and reuses stored runs only within an engine version', async () => {
      for (const name of ['failed', 'cancelled']) {
        const { id, progress } = savedAs(name);
        const retry = await team.finished((await team.create(`/v1/experiments/${id}/retry`)).id);
        expect(retry.progress.done).toBeGreaterThanOrEqual(progress.total - progress.failed);
        expect(retry.reusedRuns).toBe(isSameEngine ? progress.done : 0);
      }
    });

    it('computes the same numbers from the stored traces and scenarios', async () => {
      const results = await runStoredScenarios(team, scenarios);
      const changes = Object.entries(readJson('results.json')).flatMap(([id, before]) =>
        changedNumbers(before, results[id]),
      );
      expect(changes).toEqual([]);
      expect(Object.values(results).filter(({ reusedRuns }) => reusedRuns > 0)).toEqual([]);
    });
  });
});
