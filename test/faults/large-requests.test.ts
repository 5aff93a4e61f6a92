import { expect, it } from 'vitest';
import { catalogueOf, heavyBodies, longestHold, WATCHED } from '../support/heavy-requests.js';
import { runLocally, sweepOf } from '../support/samples.js';
import { overSocket } from '../support/socket.js';
import { useService } from '../support/stack.js';

const service = useService([], WATCHED);

it('parses no large body on the main thread', async () => {
  await longestHold(service.api.server);
  for (const [name, send] of Object.entries(heavyBodies(service.api, 2))) {
    await send();
    // In processor time, and far above the target, which the benchmark `requests` shows.
    expect(await longestHold(service.api.server), name).toBeLessThan(750);
  }
});

it('gives a large scenario back whole, by every way', async () => {
  const team = await service.api.newTeam();
  const scenario = catalogueOf(8000);
  // It is stored in pieces, whose ends must not split one of these.
  scenario.params.videos.forEach((video, i) => (video.name = `"\\${'🎬'.repeat(90)}${i}`));
  const { id, params } = await team.create('/v1/scenarios', scenario);
  const query = `{ scenario(id: "${id}") { params } }`;
  const [{ data }] = await overSocket(team, query);
  const answers = [params, data.scenario.params, (await team.data(query)).scenario.params];
  for (const answer of answers)
    expect(JSON.stringify(answer)).toBe(JSON.stringify(scenario.params));
});

it('runs all of a large scenario, and keeps all of it', async () => {
  const team = await service.api.newTeam();
  const scenario = { ...catalogueOf(2500), sweep: { disks: [5, 10] } };
  const submit = 'mutation($s: JSON!) { submitExperiment(scenario: $s) { id } }';
  const experiment = (await team.data(submit, { s: scenario })).submitExperiment.id;
  await team.finished(experiment);
  expect(await team.points(experiment)).toEqual(await runLocally(scenario));
  const definition = await team.read(`/v1/experiments/${experiment}/definition`);
  expect(definition.scenario.params).toEqual(scenario.params);
  expect(definition.params.videos).toHaveLength(2500);
  await team.get(`/v1/experiments/${experiment}/results?format=csv`).expect(200);
  const retry = await team.create(`/v1/experiments/${experiment}/retry`);
  expect((await team.finished(retry.id)).reusedRuns).toBe(2);
});

it('names the field of a fault deep in a large body', async () => {
  const scenario = catalogueOf(2500);
  scenario.params.videos[2499].name = '\0';
  const refusal = async () => (await service.api.post('/v1/scenarios', scenario)).body.errors[0];
  expect((await refusal()).path).toBe('params.videos.2499.name');
  Object.assign(scenario.params.videos[2499], { name: 'last', rate: 'fast' });
  expect((await refusal()).path).toBe('params.videos.2499.rate');
});

it('counts scenarios, their revisions and what experiments froze as stored', async () => {
  const team = await service.api.newTeam({ storedBytes: '40kB' });
  const used = async () => (await team.read('/v1/teams/me')).usage.storedBytes;
  const scenario = catalogueOf(100);
  const { id } = await team.create('/v1/scenarios', scenario);
  const one = await used();
  expect(one / JSON.stringify(scenario).length).toBeCloseTo(1, 1);
  await team.send('put', `/v1/scenarios/${id}`, scenario).expect(200);
  expect(await used()).toBe(2 * one);
  await team.send('put', `/v1/scenarios/${id}`, scenario).expect(413);
  await team.post('/v1/scenarios', scenario).expect(413);
  await team.post('/v1/experiments', { scenario }).expect(413);
  await team.delete(`/v1/scenarios/${id}`).expect(204);
  expect(await used()).toBe(0);
  await team.submit(scenario);
  expect(await used()).toBeGreaterThan(one);
});

it('ends a page of scenarios early, and refuses an answer of too many documents', async () => {
  const team = await service.api.newTeam();
  const ids = [];
  while (ids.length < 3) ids.unshift((await team.create('/v1/scenarios', sweepOf(1))).id);
  const revise = () => team.send('put', `/v1/scenarios/${ids[0]}`, sweepOf(1)).expect(200);
  await Promise.all([revise(), revise()]);
  await team.submit(sweepOf(1));
  await team.submit(sweepOf(1));
  await service.stack.sql(`
    UPDATE "ScenarioRevision" SET bytes = 7e6 WHERE "scenarioId" = ANY('{${ids}}');
    UPDATE "Experiment" SET "definitionBytes" = 4e7 WHERE "teamId" = '${team.teamId}'`);

  const pages = async (path: string, field: string) => {
    const first = await team.read(path);
    const second = await team.read(`${path}?cursor=${first.nextCursor}`);
    expect(second.nextCursor).toBeNull();
    return [first, second].map(({ items }) => items.map((item) => item[field]));
  };
  expect(await pages('/v1/scenarios', 'id')).toEqual([ids.slice(0, 2), ids.slice(2)]);
  expect(await pages(`/v1/scenarios/${ids[0]}/revisions`, 'revision')).toEqual([[3, 2], [1]]);

  const lists = [...'abcde'].map((alias) => `${alias}: scenarios { nodes { params } }`);
  for (const query of [`{ ${lists} }`, '{ experiments { nodes { definition { params } } } }']) {
    expect((await team.errorOf(query)).message).toContain('pass 64 MB in one answer');
  }
});
