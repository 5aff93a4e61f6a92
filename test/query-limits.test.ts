import { getIntrospectionQuery } from 'graphql';
import { beforeAll, describe, expect, it } from 'vitest';
import type { Api } from './support/api.js';
import { sweepOf } from './support/samples.js';
import { overSocket } from './support/socket.js';
import { useService } from './support/stack.js';

const service = useService();

let team: Api;
beforeAll(async () => {
  team = await service.api.newTeam();
});

describe('the limits on a query', () => {
  const times = (count: number, text: (i: number) => string) =>
    Array.from({ length: count }, (_, i) => text(i)).join(' ');
  const nested = (depth: number) =>
    depth === 0 ? 'id' : `points(first: 1) { nodes { experiment { ${nested(depth - 1)} } } }`;
  const wide = (first: string) =>
    `{ experiments(first: ${first}) { nodes { points(first: ${first}) { nodes { index } } } } }`;

  it.each([
    ['depth', `{ ${nested(6)} }`, /depth/],
    ['nesting', `${'{ a '.repeat(3000)}${'}'.repeat(3000)}`, /depth|deeply/],
    ['pages of pages', wide('1000'), /cost/],
    ['a page size in a variable', `query($n: Int! = 1000) ${wide('$n')}`, /cost/],
    ['aliases', `{ ${times(50, (i) => `a${i}: points { nodes { index } }`)} }`, /cost/],
    [
      'details in a fragment',
      `{ a: points(first: 1000) { ...F } b: points(first: 1000) { ...F } }
       fragment F on PointConnection { nodes { details } }`,
      /cost/,
    ],
    [
      'a negative page to offset another',
      `{ a: experiments(first: -9999999) { nodes { id } } ${wide('1000').slice(1)}`,
      /cost/,
    ],
    [
      'fragments that double',
      `{ ...F0 } ${times(40, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`)}`,
      /fields/,
    ],
    ['repeats', `{ ${times(900, () => '__typename')} }`, /repeats/],
    ['tokens', `{ model(name: [${times(11_000, () => '1')}]) { name } }`, /tokens/],
    ['length', `{ __typename } # ${'x'.repeat(200_000)}`, /characters/],
  ])('refuse %s over HTTP and the socket', async (_, query, reason) => {
    const errors = [
      { message: expect.stringMatching(reason), extensions: { code: 'QUERY_TOO_LARGE' } },
    ];
    const { body } = await team.post('/graphql', { query }).expect(400);
    expect(body).toMatchObject({ errors });
    await expect(overSocket(team, query)).rejects.toMatchObject(errors);
  });

  it('count a large variable on every row that reads it', async () => {
    const query = 'query($name: String!) { points { nodes { metric(name: $name) { mean } } } }';
    expect((await team.errorOf(query, { name: 'x'.repeat(9e5) })).message).toContain('cost');
  });

  it('let introspection and a full table through', async () => {
    expect((await team.data(getIntrospectionQuery())).__schema.types.length).toBeGreaterThan(30);
    const table = 'nodes { index params metrics error solution { value met } details }';
    const { id, points } = await team.run(sweepOf(2));
    const { experiment } = await team.data(
      `{ experiment(id: "${id}") { points(first: 1000) { ${table} } } }`,
    );
    expect(experiment.points.nodes).toMatchObject(points);
  });

  it.each([
    ['{ models {', 'GRAPHQL_PARSE_FAILED'],
    ['{ ...A } fragment A on Query { ...A }', 'GRAPHQL_VALIDATION_FAILED'],
    ['query($n: Int!) { experiments(first: $n) { nodes { id } } }', 'BAD_USER_INPUT'],
  ])('leave %s its usual error', async (query, code) => {
    expect((await team.errorOf(query)).extensions.code).toBe(code);
  });

  it('bound the details in one answer', async () => {
    const other = await service.api.newTeam();
    const { id } = await other.run(sweepOf(3));
    await service.stack.sql('UPDATE "Point" SET "detailsBytes" = 3e7 WHERE "experimentId" = $1', [
      id,
    ]);
    const details = (first) => `{ points(first: ${first}) { nodes { details } } }`;
    expect(await other.errorOf(details(2))).toBeUndefined();
    expect((await other.errorOf(details(3))).message).toContain('64 MB');
  });

  it('keep the cause of an unforeseen error from the client', async () => {
    const other = await service.api.newTeam();
    const { id } = await other.run(sweepOf(1));
    await service.stack.sql(`UPDATE "Run" SET details = 'secret' WHERE "experimentId" = $1`, [id]);
    const answers = [
      await other.graphql('{ points { nodes { overTime } } }'),
      ...(await overSocket(
        other,
        `subscription { pointFinished(experimentId: "${id}") { overTime } }`,
      )),
    ];
    expect(answers).toMatchObject(Array(2).fill({ errors: [{ extensions: { status: 500 } }] }));
    expect(JSON.stringify(answers)).not.toMatch(/secret|JSON|\.js/);
  });
});
