import { Api } from '../api.js';
import type { Reelsim } from '../reelsim.js';
import { FAILING, interrupted, QUEUED, SCENARIOS, searches, UPLOADS } from './scenarios.js';

const LISTS = ['traces', 'scenarios', 'experiments', 'schedules', 'keys', 'teams/me'];

/** Stores one of everything, and kills the worker to leave work unfinished. Gives all it answers. */
export async function fill(admin: Api, worker: Reelsim) {
  const team = await admin.newTeam({ queuedRuns: 1000 });
  for (const [query, content] of Object.entries(UPLOADS)) {
    await team.upload(query, content).expect(201);
  }
  const keys = await issueKeys(team);
  const { ids, paths, scheduleId } = await runScenarios(team);
  const nightly = await activeSchedule(admin);

  const idempotent = { key: 'once', body: { scenario: FAILING } };
  const submit = team.post('/v1/experiments', idempotent.body);
  ids.failed = (await submit.set('Idempotency-Key', idempotent.key).expect(202)).body.id;
  await team.finished(ids.failed);
  ids.cancelled = await begin(team, interrupted('cancelled', 1));
  await team.create(`/v1/experiments/${ids.cancelled}/cancel`);
  ids.running = await begin(team, interrupted('half done', 2));
  await worker.stop('SIGKILL');
  ids.queued = await team.submit(QUEUED);
  for (const status of ['failed', 'cancelled', 'running', 'queued']) {
    const experiment = await team.read(`/v1/experiments/${ids[status]}`);
    if (experiment.status !== status) throw new Error(`${experiment.name} is not ${status}`);
  }

  const [answers, csv, found] = [{}, {}, {}];
  for (const id of Object.values(ids)) {
    paths.push(`experiments/${id}/results`, `experiments/${id}/definition`);
    csv[id] = (await team.get(`/v1/experiments/${id}/results?format=csv`).expect(200)).text;
  }
  for (const path of [...LISTS, ...paths]) answers[`/v1/${path}`] = await team.read(`/v1/${path}`);
  for (const query of searches((name) => ids[name], scheduleId)) {
    found[query] = await team.data(query);
  }
  return { key: team.key, keys, ids, idempotent, nightly, answers, csv, searches: found };
}

async function issueKeys(team: Api) {
  const readOnly = await team.create('/v1/keys', { name: 'wall', readOnly: true });
  const revoked = await team.create('/v1/keys', { name: 'lost' });
  await team.delete(`/v1/keys/${revoked.id}`).expect(204);
  return { readOnly: readOnly.apiKey, revoked: revoked.apiKey };
}

async function runScenarios(team: Api) {
  const ids: Record<string, string> = {};
  const paths: string[] = [];
  const schedules: string[] = [];
  for (const [name, fields] of Object.entries(SCENARIOS)) {
    const scenario = { name, ...fields };
    const scheduleId = await team.pausedSchedule(scenario);
    const submitted = await team.create(`/v1/schedules/${scheduleId}/run`);
    const { id, scenarioId, error } = await team.finished(submitted.id);
    if (error) throw new Error(`${name} failed: ${error}`);
    // The current revision has never run, so a later version must compute it from the traces.
    await team.send('put', `/v1/scenarios/${scenarioId}`, { ...scenario, seed: 2 }).expect(200);
    ids[name] = id;
    schedules.push(scheduleId);
    paths.push(`scenarios/${scenarioId}/revisions`, `schedules/${scheduleId}/firings`);
  }
  return { ids, paths, scheduleId: schedules[0] };
}

/** In a team of its own, so that its firings change none of the saved answers. */
async function activeSchedule(admin: Api) {
  const team = await admin.newTeam();
  await team.upload('name=log', UPLOADS['name=log']).expect(201);
  const { id: scenarioId } = await team.create('/v1/scenarios', SCENARIOS['replay of a log']);
  const fields = { name: 'nightly', scenarioId, cron: '0 3 * * *', timezone: 'Europe/Paris' };
  return { key: team.key, schedule: await team.create('/v1/schedules', fields) };
}

/** Submits, and waits until one point is whole and the next is begun. */
async function begin(team: Api, scenario: ReturnType<typeof interrupted>) {
  const id = await team.submit(scenario);
  await team.until(id, ({ progress }) => progress.done > scenario.replications);
  return id;
}

/** Runs the current revision of each scenario, and gives each experiment with its points. */
export async function runStoredScenarios(team: Api, scenarios: { id: string }[]) {
  const results = {};
  for (const { id: scenarioId } of scenarios) {
    const { id } = await team.create('/v1/experiments', { scenarioId });
    const experiment = await team.finished(id);
    const { points } = await team.read(`/v1/experiments/${id}/results?details=false`);
    results[scenarioId] = { ...experiment, points };
  }
  return results;
}
