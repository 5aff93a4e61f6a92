import { describe, expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { cdn } from '../models/cdn/index.js';
import { runModel } from '../models/run-model.testing.js';
import { adviceOn, rowsOf } from './advice.testing.js';

const origin = { fetchTime: 0.5 };
const plain = rowsOf({ origin, edge: { server: 'nginx', cacheSize: 6e8, inactive: '1d' } });
const withoutStatus = plain.map(({ upstream_cache_status, ...row }) => row);

const rerun = ({ trace }, params) =>
  runModel(cdn, { workload: { trace: 'night' }, ...params }, { traces: { night: trace } }).metrics;

describe('the recommendation', () => {
  it('is what its parameters give, and no setting of the server does in less space', async () => {
    const advice = await adviceOn(plain, { goals: ['byteHitRatio>=35%'] });
    const { best, fit, alternatives } = advice;
    expect(best.met).toBe(true);
    for (const { params, metrics } of [best, ...alternatives]) {
      expect(rerun(advice, params).byteHitRatio).toBe(metrics.byteHitRatio.mean);
    }
    expect(rerun(advice, fit.params).hitRatio).toBe(fit.hitRatio);
    for (const minUses of [1, 2, 3]) {
      const edge = { ...best.params.edge, minUses, cacheSize: Math.round(0.96 * best.space) };
      expect(rerun(advice, { ...best.params, edge }).byteHitRatio).toBeLessThan(0.35);
    }
    expect(advice.answer).toMatch(
      /^Give the cache .* \(now 6\d\d MB\).* 35(\.\d)?% byte hit ratio/,
    );
    expect(advice.misses.reduce((total, { share }) => total + share, 0)).toBeCloseTo(1, 9);
    const policies = alternatives.filter(({ params }) => params.edge.policy);
    expect(policies.map(({ available }) => available)).toEqual([false, false]);
  });

  it('costs within 2% of the least on a grid, where space and traffic both have a price', async () => {
    const prices = { perStoredTB: 2000, perOriginTB: 10 };
    const advice = await adviceOn(withoutStatus, { prices, server: 'varnish' });
    const { params, metrics } = advice.best;
    const costs = Array.from({ length: 25 }, (_, step) => {
      const edge = { ...params.edge, cacheSize: Math.round(1e8 * 1.25 ** step) };
      return rerun(advice, { ...params, edge }).costPerMonth;
    });
    expect(Math.min(...costs)).toBeLessThan(0.97 * Math.min(costs[0], costs.at(-1)));
    expect(metrics.costPerMonth.mean).toBeLessThan(1.02 * Math.min(...costs));
    expect([advice.fit, advice.today, advice.log.hitRatio]).toEqual([null, null, null]);
  });

  it('is the knee without a goal: the point furthest above the chord of the curve', async () => {
    const { best, curve } = await adviceOn(withoutStatus, { server: 'varnish' });
    const [first, last] = [curve.recommended[0], curve.recommended.at(-1)];
    const rise = (best.metrics.byteOffload.mean - first) / (last - first);
    const level = curve.space.find((_, i) => curve.recommended[i] >= first + 0.99 * (last - first));
    expect(rise).toBeGreaterThan(best.space / level + 0.15);
    expect(rise).toBeLessThan(0.99);
  });

  it('joins edges by a hash or a shield', async () => {
    const rows = withoutStatus.map((row) => ({
      ...row,
      edge: `e${parseInt(row.remote_addr.slice(10), 16) % 4}`,
    }));
    const { best, alternatives } = await adviceOn(rows, {
      goals: ['byteOffload>=30%'],
      server: 'varnish',
    });
    expect(best.params.edge.routing ?? best.params.shield).toBeDefined();
    expect(best.config).toContain('On each of the 4 edge caches');
    const alone = alternatives.find(({ text }) => text === 'Change only the size');
    expect(!alone.met || alone.space > 1.5 * best.space).toBe(true);
  });

  it('lengthens the lifetime of segments, as the owner decides, and never of a playlist', async () => {
    const rows = rowsOf(
      { origin: { ...origin, maxAge: 2 }, edge: { server: 'nginx' } },
      { viewings: 60, liveViewers: 10 },
    );
    const { best, alternatives } = await adviceOn(rows, { goals: ['hitRatio>=99%'] });
    expect(best.changes.filter(({ ownersDecision }) => ownersDecision)).toEqual([
      { text: expect.stringMatching(/^Keep .*\.ts for 1 d$/), ownersDecision: true },
    ]);
    for (const { params } of [best, ...alternatives]) {
      expect(params.origin.maxAge).toBe(2);
      const longer = params.origin.rules.filter(({ maxAge }) => maxAge > 2);
      expect(longer.filter(({ match }) => !match.endsWith('.ts'))).toEqual([]);
    }
    expect(best.config).toContain("The owner's decision");
    expect(best.config).not.toContain('m3u8');
  });

  it('does not lengthen the lifetime of segments whose names are used again', async () => {
    const rows = rowsOf({ origin: { ...origin, maxAge: 300 } }, { viewings: 200 });
    const later = rows.map((row, i) =>
      i < rows.length / 2 ? row : { ...row, body_bytes_sent: row.body_bytes_sent + 188 },
    );
    const { best } = await adviceOn(later, { goals: ['hitRatio>=99%'], server: 'ideal' });
    expect(best.changes.filter(({ ownersDecision }) => ownersDecision)).toEqual([]);
  });
});

describe('tokens', () => {
  const signed = (name: string) =>
    plain.map((row) => {
      const token = parseInt(row.remote_addr.slice(10), 16) * 7919 + 1e15;
      return { ...row, request: row.request.replace(' HTTP', `?${name}=a${token}f HTTP`) };
    });

  it('are dropped, and said to be', async () => {
    const advice = await adviceOn(signed('token'), { goals: ['30%'] });
    expect(advice.log.dropped.dropParams).toEqual(['token']);
    expect(advice.warnings).toContainEqual({
      code: 'reader',
      message: expect.stringContaining('"token", which was dropped'),
    });
    expect(advice.fit.agreement).toBeGreaterThan(0.98);
    expect(rerun(advice, advice.best.params).hitRatio).toBe(advice.best.metrics.hitRatio.mean);
    expect(advice.best.config).not.toContain('proxy_cache_key');
  });

  it("are taken out of today's key, under no name that could be read as configuration", async () => {
    const rows = signed('token";}evil{').map((row) => ({ ...row, upstream_cache_status: 'MISS' }));
    const { fit, best } = await adviceOn(rows, { goals: ['30%'] });
    expect([fit.params.cacheKey, fit.agreement]).toEqual([undefined, 1]);
    expect(best).toMatchObject({
      met: true,
      params: { cacheKey: { dropParams: ['token";}evil{'] } },
    });
    expect(best.config).toContain('by hand');
    expect(best.config).not.toContain('evil');
  });
});

describe('says first', () => {
  it('that nothing explains a status that is mere chance', async () => {
    const random = new Random(1);
    const rows = plain.map((row) => ({
      ...row,
      upstream_cache_status: random.chance(0.5) ? 'HIT' : 'MISS',
    }));
    const { codes, caveat } = await adviceOn(rows.slice(0, 3000));
    expect(codes).toContain('poor-fit');
    expect(caveat).not.toBeNull();
  });

  it('that a log is too short for a cache that was warm', async () => {
    const rows = rowsOf({ origin }, { viewings: 400 });
    const { caveat, codes } = await adviceOn(rows.slice(-2500), { server: 'ideal' });
    expect(caveat).toMatch(/^The log is too short for this cache/);
    expect(codes).not.toContain('poor-fit');
  });

  it('that a sample is too small', async () => {
    expect((await adviceOn(plain, { goals: ['30%'] }, { sample: 0.3 })).codes).toContain(
      'small-sample',
    );
  });

  it.each([1, 2, 7])('that %i rows are too few', async (rows) => {
    expect((await adviceOn(plain.slice(0, rows), { goals: ['85%'] })).caveat).toMatch(/too few/);
  });
});

it('says which goal is out of reach, and why', async () => {
  const { answer, best, goals, codes } = await adviceOn(withoutStatus, {
    goals: ['hitRatio>=10%', 'byteHitRatio>=95%'],
  });
  expect([best.met, ...goals.map(({ met }) => met)]).toEqual([false, true, false]);
  expect(answer).toMatch(/^The goal of 95% byte hit ratio is out of reach/);
  expect(codes).toContain('cold-start');
});

it.each([
  [{ goals: ['hitRatio=85%'] }, /goals\.0: expected a goal/],
  [{ goals: ['speed>=3'] }, /goals\.0: cdn has no such metric as "speed"/],
  [{ goals: ['costPerMonth<=100'] }, /prices: are required/],
  [{ server: 'squid' }, /server/],
  [{ warmup: '5h' }, /^warmup: .* leaves none/],
])('refuses %j', async (request, message) => {
  await expect(adviceOn(plain, request)).rejects.toThrow(message);
});
