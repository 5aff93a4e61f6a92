import { beforeAll, expect, it } from 'vitest';
import { Api } from './support/api.js';
import { sweepOf } from './support/samples.js';
import { useService } from './support/stack.js';

const service = useService(['--no-worker']);
const NAMES = ['paris edge', 'berlin 85% goal', 'paris shield', 'athens', 'paris edge'];
const ids: string[] = [];

beforeAll(async () => {
  for (const [at, name] of NAMES.entries()) {
    ids.push(await service.api.submit(sweepOf(1 + (at % 2), 20, { name })));
  }
});

/** The places in NAMES of what a list gives, read two at a time. */
async function listed(query: string, cursor = '') {
  const page = await service.api.read(`/v1/experiments?limit=2&${query}${cursor}`);
  const rest = page.nextCursor ? await listed(query, `&cursor=${page.nextCursor}`) : [];
  return [...page.items.map(({ id }) => ids.indexOf(id)), ...rest];
}

it.each([
  ['', [4, 3, 2, 1, 0]],
  ['descending=false', [0, 1, 2, 3, 4]],
  ['sort=name', [3, 1, 0, 4, 2]],
  ['sort=runs&descending=true', [3, 1, 4, 2, 0]],
  ['search=EDGE+par', [4, 0]],
  ['search=%25', [1]],
  ['search=_', []],
  ['search=paris&sort=name&descending=true&status=queued', [2, 4, 0]],
])('lists ?%s over several pages', async (query, places) => {
  expect(await listed(query)).toEqual(places);
});

it('renames an experiment for its own team only, and not for a read-only key', async () => {
  const team = await service.api.newTeam();
  const id = await team.submit(sweepOf(1, 20, { name: 'old' }));
  const rename = (api, name) => api.send('patch', `/v1/experiments/${id}`, { name });
  await rename(service.api, 'theirs').expect(404);
  await rename(team, ' ').expect(400);
  expect((await rename(team, 'new').expect(200)).body.name).toBe('new');
  await team.data(`mutation { renameExperiment(id: "${id}", name: "newer") { id } }`);
  const found = await team.data(
    '{ experiments(search: "newer", sort: name, first: 1) { nodes { chart } } }',
  );
  expect(found.experiments.nodes).toMatchObject([{ chart: { title: { text: 'newer' } } }]);

  const { apiKey } = await team.create('/v1/keys', { readOnly: true });
  const reader = new Api(team.url, apiKey);
  await rename(reader, 'read').expect(403);
  const callers = [service.api, team, reader].map((api) =>
    api.data('{ caller { admin readOnly } }'),
  );
  expect((await Promise.all(callers)).map(({ caller }) => caller)).toEqual([
    { admin: true, readOnly: false },
    { admin: false, readOnly: false },
    { admin: false, readOnly: true },
  ]);
});
