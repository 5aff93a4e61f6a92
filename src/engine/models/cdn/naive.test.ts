import { expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { CAUSES } from '../../http/outcome.js';
import { SERVERS } from '../../http/servers/registry.js';
import { sum } from '../../statistics/summary.js';
import { namedLog, play } from './cdn.testing.js';
import { playNaively, type NaiveTier } from './naive.testing.js';

const TRIALS = 200;
const ROWS = 400;
const LIFETIMES = [Infinity, 0, 1.37, 6.1, 23];

function drawTier(random: Random, isEdge: boolean): NaiveTier {
  const server = (['ideal', 'nginx', 'varnish'] as const)[random.below(3)];
  const settings = {
    inactive: random.between(1, 30),
    minUses: 2 + random.below(2),
    collapse: server !== 'varnish',
    useStale: true,
    grace: random.between(0, 8),
    revalidate: server !== 'varnish',
    sliceSize: 3000 + random.below(20_000),
    evictEvery: random.between(0.1, 5),
  };
  const chosen = Object.entries(settings).filter(
    ([key]) => random.chance(0.4) && SERVERS[server].settings.some((setting) => setting === key),
  );
  const caches = 1 + random.below(isEdge ? 3 : 2);
  return {
    server,
    caches,
    ...Object.fromEntries(chosen),
    ...(random.chance(0.7) && { cacheSize: random.below(250_000) }),
    ...(random.chance(0.3) && { latency: random.between(0, 0.3) }),
    ...(random.chance(0.3) && {
      wipe: { at: random.between(0, 60), id: 1 + random.below(caches) },
    }),
  };
}

function drawCase(random: Random) {
  const tiers = Array.from({ length: 1 + random.below(3) }, (_, i) => drawTier(random, i === 0));
  const files = Array.from({ length: 12 }, (_, file) => ({
    size: 1 + random.below(50_000),
    lifetime: LIFETIMES[file % LIFETIMES.length],
    changes: file % LIFETIMES.length === 2,
  }));
  let time = 0;
  const requests = Array.from({ length: ROWS }, (_, row) => {
    const file = Math.floor(files.length * random.uniform() ** 2);
    const from = random.chance(0.5) ? 0 : random.below(files[file].size);
    const to = random.chance(0.5)
      ? files[file].size
      : from + 1 + random.below(files[file].size - from);
    time += row === 0 ? 0 : random.exponential(0.2);
    return { time, file, from, to, client: row < 3 ? row : random.below(3) };
  });
  const fetchTime = [0, random.between(0, 2), random.between(0, 2), 6.31][random.below(4)];
  return {
    tiers,
    files,
    requests,
    fetchTime,
    copyDown: random.chance(0.25),
    phase: random.uniform(),
  };
}

it('agrees row by row with a naive simulator, on any mix of servers, tiers and settings', () => {
  for (let trial = 0; trial < TRIALS; trial++) {
    const { tiers, files, requests, ...world } = drawCase(new Random(trial));
    const column = (of: (request: (typeof requests)[0]) => number) =>
      Float64Array.from(requests, of);
    const log = namedLog(
      requests.map(({ time, file, from, to }) => [
        time,
        `/${file}.${file % LIFETIMES.length} bytes=${from}-${to - 1}`,
        to - from,
      ]),
      {
        startTime: world.phase,
        files: Int32Array.from(requests, ({ file }) => file),
        fileCount: files.length,
        rangeStarts: column(({ from }) => from),
        rangeEnds: column(({ to }) => to),
        objectSizes: column(({ file }) => files[file].size),
        edges: column(({ client }) => client + 1),
      },
    );
    const names = ['edge', ...['regional', 'shield'].slice(3 - tiers.length)];
    const written = tiers.map(({ wipe, ...tier }, depth) => {
      const failures = wipe && [{ at: wipe.at, ids: [wipe.id], duration: 1e-9, losesData: true }];
      return [names[depth], { ...tier, routing: 'client', failures }];
    });
    const rules = LIFETIMES.map((life, kind) => {
      return {
        match: `*.${kind}`,
        maxAge: life < Infinity ? life : 'endless',
        changes: kind === 2,
      };
    });
    const { outcomes, metrics, played } = play(log, {
      ...Object.fromEntries(written),
      origin: { fetchTime: world.fetchTime, rules },
      copy: world.copyDown ? 'down' : 'everywhere',
    });

    expect(
      {
        outcomes: outcomes.map((one) => (CAUSES.some((cause) => cause === one) ? 'miss' : one)),
        originRequests: metrics.originRequests,
        originBytes: metrics.originBytes,
        hitsByTier: played.tiers.map(({ counts }) => counts.hits),
      },
      `trial ${trial}: ${JSON.stringify({ tiers, world })}`,
    ).toEqual(playNaively(tiers, files, requests, world));
    expect(sum(CAUSES.map((cause) => metrics[`${cause}Misses`] ?? NaN))).toBe(metrics.misses);
  }
});
