import { expect, it } from 'vitest';
import { showNumber } from '../../src/dashboard/values.js';
import { exampleLog } from '../../src/reference/example-log.js';
import { csvLog, sweepOf } from '../support/samples.js';
import {
  button,
  cellsOf,
  download,
  field,
  heading,
  idOf,
  link,
  percent,
  status,
  tipsOf,
  useBrowser,
} from './browser.js';

const { signIn } = useBrowser();

it('goes from a log to a table, a chart with its values, and the downloads', async () => {
  const { page, team, visit } = await signIn();
  await visit(`traces/${(await team.upload('name=paris.csv', csvLog())).body.id}`);
  await link(page, 'Use in an experiment').click();
  await field(page, 'cacheSize').fill('10kB, 100kB');
  await status(page, '6 points, 6 runs');
  await button(page, 'Submit').click();
  await status(page, 'succeeded');
  const points = await team.points(idOf(page));
  const table = points.map(({ params, metrics }) => [
    params.policy,
    `${params.cacheSize / 1000} kB`,
    percent(metrics.hitRatio.mean),
    percent(metrics.byteHitRatio.mean),
    'Details',
  ]);
  await expect.poll(() => cellsOf(page, 'Points')).toEqual(table);

  const ascending = points.map(({ metrics }) => metrics.hitRatio.mean).sort((a, b) => a - b);
  const hitRatios = async () => (await cellsOf(page, 'Points')).map((cells) => cells[2]);
  await button(page, 'Hit ratio').click();
  await expect.poll(hitRatios).toEqual(ascending.map(percent));
  await button(page, 'Hit ratio').click();
  await field(page, 'Metric').selectOption('Byte hit ratio');
  await page.reload();
  await expect.poll(hitRatios).toEqual(ascending.toReversed().map(percent));
  const tips = table.map(
    ([policy, size, , bytes]) => `Byte hit ratio: ${bytes}\nPolicy: ${policy}\nCache size: ${size}`,
  );
  expect((await tipsOf(page)).sort()).toEqual(tips.sort());

  // The pointer, on the ring, is told the winner's values.
  const ring = await page.locator('svg .mark-symbol > path[stroke=currentColor]').boundingBox();
  await page.mouse.move(ring.x + ring.width / 2, ring.y + ring.height / 2);
  const best = Math.max(...points.map(({ metrics }) => metrics.byteHitRatio.mean));
  await expect.poll(() => page.getByRole('tooltip').textContent()).toContain(percent(best));
  const spot = await page.locator('.spot').boundingBox();
  expect(spot.x + spot.width / 2).toBeCloseTo(ring.x + ring.width / 2, -0.6);
  expect(spot.y + spot.height / 2).toBeCloseTo(ring.y + ring.height / 2, -0.6);

  expect((await download(page, 'SVG')).content).toMatch(/^<svg.*Byte hit ratio/s);
  expect(JSON.parse((await download(page, 'JSON')).content)).toMatchObject({
    warnings: [],
    points,
  });
  const csv = await team.get(`/v1/experiments/${idOf(page)}/results?format=csv`);
  expect(await download(page, 'CSV')).toEqual({ name: 'paris-csv.csv', content: csv.text });
});

it('follows progress over the socket, and cancels, retries and deletes', async () => {
  const { page, team, visit } = await signIn();
  const frames: string[] = [];
  page.on('websocket', (socket) =>
    socket.on('framereceived', (at) => frames.push(`${at.payload}`)),
  );
  const id = await team.submit(sweepOf(5000, 2_000_000));
  await visit(`experiments/${id}`);
  const done = () => page.getByRole('progressbar').evaluate((at: HTMLProgressElement) => at.value);
  const before = await done();
  await expect.poll(done).toBeGreaterThan(before);
  await expect.poll(() => frames.join()).toContain('experimentProgress');
  await expect.poll(() => cellsOf(page, 'Points')).not.toEqual([]);

  await button(page, 'Cancel').click();
  await status(page, 'cancelled');
  await button(page, 'Retry').click();
  await expect.poll(() => idOf(page)).not.toBe(id);
  await button(page, 'Cancel').click();
  await button(page, 'Delete').click();
  await expect.poll(() => cellsOf(page, 'Experiments')).toHaveLength(1);
});

it('finds the cheapest of many points in two clicks, and fetches only a page of them', async () => {
  const { page, team, visit } = await signIn();
  const sweep = { policy: ['fifo', 'lru'], cacheSize: { from: '1MB', to: '505MB', steps: 505 } };
  const { id, points } = await team.run({
    ...sweepOf(0, 300, { sweep }),
    params: { workload: { objects: 100, requests: 300 } },
  });
  let fetched = 0;
  page.on('response', async (response) => {
    if (/graphql|results/.test(response.url()))
      fetched += (await response.text().catch(() => '')).split('"hitRatio"').length;
  });
  await visit(`experiments/${id}`);
  await heading(page, '1,010 points').waitFor();
  await field(page, 'Value').click();
  await page.keyboard.type('40');
  await button(page, 'Apply').click();

  const bytes = ({ metrics }) => metrics.byteHitRatio.mean;
  const passing = points.filter((point) => bytes(point) >= 0.4);
  const [{ params }] = passing.sort(
    (a, b) => a.params.cacheSize - b.params.cacheSize || bytes(b) - bytes(a),
  );
  const size = `${params.cacheSize / 1e6} MB`;
  expect(passing.length).toBeLessThan(points.length);
  await status(page, `policy ${params.policy}, cache size ${size}`);
  await expect.poll(async () => (await cellsOf(page, 'Points'))[0][1]).toBe(size);
  await page.getByText(new RegExp(`Ringed: ${params.policy}, .*${size}`)).waitFor();
  await button(page, 'Next').click();
  await page.reload();
  await expect
    .poll(async () => (await cellsOf(page, 'Points'))[0]?.[1])
    .toBe(`${passing[50].params.cacheSize / 1e6} MB`);
  expect(fetched).toBeLessThan(points.length / 2);

  await field(page, 'Value').fill('100%');
  await button(page, 'Apply').click();
  await page.getByText('No finished point passes.').waitFor();
});

it('overlays experiments, and gives the paired interval of their difference', async () => {
  const { page, team, visit } = await signIn();
  const run = (policy: string) => {
    const scenario = sweepOf(2, 2000, { name: policy, replications: 3 });
    return team.run({ ...scenario, params: { ...scenario.params, policy } });
  };
  const [a, b] = [await run('fifo'), await run('lfu')];
  await visit('experiments');
  await field(page, 'Compare lfu').check();
  await field(page, 'Compare fifo').check();
  await button(page, 'Compare').click();
  const lines = (await tipsOf(page)).map((tip) => tip.split('\n').at(-1));
  expect(lines.sort()).toEqual(['A: fifo', 'A: fifo', 'B: lfu', 'B: lfu']);
  expect(await cellsOf(page, 'Settings that differ')).toEqual([['policy.name', 'fifo', 'lfu']]);

  const [from, to] = [a, b].map(({ id }) => `{experimentId: "${id}", index: 1}`);
  const { found } = await team.data(
    `{ found: pairedDifference(metric: "hitRatio", a: ${to}, b: ${from}) { ci95 } }`,
  );
  const [first, second] = [a, b].map(({ points }) => points[1].metrics.hitRatio.mean);
  const [mean, low, high] = [second - first, ...found.ci95].map(
    (change) => `+${(100 * change).toFixed(2)} pp`,
  );
  await expect
    .poll(async () => (await cellsOf(page, 'Points side by side'))[1][3])
    .toBe(`${mean} ${low} to ${high}`);
});

it('shows a warning with the points that it concerns, and why one of them misses', async () => {
  const { page, team, visit } = await signIn();
  await team.upload('name=paris', csvLog());
  const params = { workload: { trace: 'paris' }, origin: { maxAge: '10s' } };
  const { id, points, warnings } = await team.run({
    model: 'cdn',
    params,
    sweep: { 'edge.cacheSize': [1, '1GB'] },
  });
  await visit(`experiments/${id}`);
  const odd = warnings.find(({ code }) => code === 'odd-value');
  expect(await field(page, 'Warnings').innerText()).toContain(
    `${odd.message} This concerns 1 point`,
  );
  await button(page, 'Details of point 1, which has a warning').waitFor();

  await page.getByRole('button', { name: 'Details of point 2' }).click();
  await page.reload();
  const { metrics, details } = points[1];
  const share = percent(metrics.expiryMisses.mean / metrics.misses.mean);
  await expect
    .poll(async () => (await cellsOf(page, 'Causes of misses'))[0]?.slice(0, 2))
    .toEqual(['Expired', share]);
  expect((await cellsOf(page, 'What misses most'))[0][0]).toBe(details.missesByPath[0].name);
  await page.keyboard.press('Escape');
  await expect.poll(() => page.url()).not.toContain('point=');
});

it('searches, filters, sorts and renames experiments, and keeps the view in the address', async () => {
  const { page, team, visit } = await signIn();
  for (const name of ['paris edge', 'berlin edge', 'paris shield'])
    await team.run(sweepOf(1, 20, { name }));
  const names = async () => (await cellsOf(page, 'Experiments')).map((cells) => cells[1]);
  await visit('experiments');
  await button(page, 'Name').click();
  await field(page, 'Search').fill('edge');
  await expect.poll(names).toEqual(['berlin edge', 'paris edge']);
  await link(page, 'berlin edge').click();
  await button(page, 'Rename').click();
  await field(page, 'Name').fill('rome edge');
  await page.keyboard.press('Enter');
  await heading(page, 'rome edge').waitFor();
  await page.goBack();
  await expect.poll(names).toEqual(['paris edge', 'rome edge']);
  await field(page, 'Status').selectOption('failed');
  await page.getByText('No experiment matches.').waitFor();
});

it('plays the audience that a log reveals, and draws one viewing’s buffer', async () => {
  const { page, team, visit } = await signIn();
  const { body: trace } = await team.upload(
    'name=hls',
    exampleLog({ viewings: 20, liveViewers: 0 }),
  );
  await visit(`traces/${trace.id}`);
  expect(await tipsOf(page, 'hits by cache size')).toHaveLength(2 * trace.summary.lruCurve.length);
  await link(page, 'What if three times as many come?').click();
  await button(page, 'Submit').click();
  await status(page, 'succeeded');
  await page.getByRole('button', { name: 'Details of point 3' }).click();
  const [, , { details }] = await team.points(idOf(page));
  const fullest = `Buffer: ${showNumber(Math.max(...details.viewing.buffer), 'seconds')}`;
  expect((await tipsOf(page, 'one viewing’s buffer')).map((tip) => tip.split('\n')[0])).toContain(
    fullest,
  );
});
