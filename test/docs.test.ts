import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from './support/reelsim.js';
import { csvLog, runLocally, withFiles } from './support/samples.js';
import { overSocket } from './support/socket.js';
import { useService } from './support/stack.js';

const service = useService();

const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(
    ([, code]) => code,
  );

it('runs the batch and the nightly sweep of service.md as they are written', async () => {
  const { url, key } = service.api;
  const script = blocks('docs/service.md', 'sh').join('\n');
  const { stdout } = await withFiles({ 'access.csv': csvLog() }, (cwd) =>
    promisify(execFile)('bash', ['-euo', 'pipefail', '-c', script], {
      cwd,
      env: { ...process.env, URL: url, KEY: key, no_proxy: '127.0.0.1' },
    }),
  );
  expect(stdout.match(/^(lru|sieve),[14]000000,/gm)).toHaveLength(4);
  expect(stdout).toContain('"outcome":"submitted"');
});

it('runs the scenarios of scenarios.md', async () => {
  const scenarios = blocks('docs/scenarios.md', 'yaml').map((text) => parse(text));
  expect(scenarios).toHaveLength(3);
  for (const scenario of scenarios.filter(({ optimize }) => !optimize)) {
    const { status, points } = await service.api.run(scenario);
    expect([status, points[0].solution?.met]).toEqual(['succeeded', scenario.solve && true]);
  }
});

it('answers every query of graphql.md, with something in each list', async () => {
  const queries = blocks('docs/graphql.md', 'graphql');
  const reader = await service.api.newTeam();
  const scheduleId = await reader.pausedSchedule(parse(blocks('docs/graphql.md', 'yaml')[0]));
  const { id } = await reader.create(`/v1/schedules/${scheduleId}/run`);
  await reader.finished(id);
  expect(queries.length).toBeGreaterThan(8);
  for (const query of queries) {
    const answers = query.startsWith('subscription')
      ? await overSocket(reader, query, { id })
      : [await reader.graphql(query, { id, scheduleId })];
    expect(answers[0]).toEqual({ data: expect.any(Object) });
    expect(JSON.stringify(answers)).not.toMatch(/\[\]|(?<!"note"|"stroke"):null/);
  }
});

it('runs the scenario of the README on a packed log', async () => {
  const scenario = parse(blocks('README.md', 'yaml')[0]);
  expect(await runLocally(scenario, { 'access.log.gz': gzipSync(csvLog()) })).toHaveLength(12);
});

it('links only to files that exist', () => {
  const pages = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name));
  const broken = ['README.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, target]) => !existsSync(join(ROOT, dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  expect(broken).toEqual([]);
});
