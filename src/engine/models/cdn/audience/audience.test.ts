import { describe, expect, it } from 'vitest';
import { Random } from '../../../core/random.js';
import type { BandwidthTrace, FrameTrace } from '../../../core/trace.js';
import { watchNaively } from '../../../players/naive.testing.js';
import { runModel } from '../../run-model.testing.js';
import { cdn } from '../index.js';

const run = (audience: object, params: object = {}, traces = {}) =>
  runModel(cdn, { audience, ...params }, { traces });
const metricsOf = (...args: Parameters<typeof run>) => run(...args).metrics;

function drawCase(random: Random) {
  const segmentLength = random.between(1, 6);
  let rate = 1e5;
  const rates = Array.from(
    { length: 1 + random.below(6) },
    () => (rate *= random.between(1.2, 2.4)),
  );
  const bits = Array.from({ length: 30 }, () =>
    rates.map((one) => 8 * Math.ceil(random.lognormal((one * segmentLength) / 8, 0.4))),
  );
  const stretches = Array.from({ length: 1 + random.below(30) }, (_, row) => ({
    duration: random.exponential(4),
    rate: row > 0 && random.chance(0.1) ? 0 : random.lognormal(rate / 2, 1),
    latency: random.between(0.001, 0.3),
  }));
  const ladder: FrameTrace = {
    ...{ kind: 'frames', fps: 1 / segmentLength, layers: 1 },
    sizes: Float64Array.from(bits, ([lowest]) => lowest / 8),
    renditionRates: Float64Array.from(rates),
    renditionSizes: Float64Array.from(bits.flat(), (size) => size / 8),
  };
  const [durations, speeds, latencies] = (['duration', 'rate', 'latency'] as const).map((key) =>
    Float64Array.from(stretches, (stretch) => stretch[key]),
  );
  const path: BandwidthTrace = { kind: 'bandwidth', durations, rates: speeds, latencies };
  return { movie: { segmentLength, rates, bits }, stretches, traces: { ladder, path } };
}

const ALONE = {
  sessions: 1,
  videos: [{ trace: 'ladder' }],
  bandwidth: { trace: 'path' },
  bandwidthOffset: 0,
};

it.each(['throughput', 'bola', 'dynamic'])('%s agrees with a naive player', (rule) => {
  let abandoned = 0;
  for (let trial = 0; trial < 40; trial++) {
    const { movie, stretches, traces } = drawCase(new Random(trial));
    const abandon = trial % 4 > 0;
    const expected = watchNaively(movie, stretches, rule, abandon);
    const params = trial % 2 ? { edge: { accessLink: 1e15 } } : {};
    const metrics = metricsOf({ ...ALONE, player: { rule, abandon } }, params, traces);
    for (const [name, value] of Object.entries(expected)) {
      const error = Math.abs(metrics[name as keyof typeof expected] - value);
      expect(error, `${name} in trial ${trial}`).toBeLessThan(1e-6 * (1 + Math.abs(value)));
    }
    abandoned += Math.sign(expected.abandonedBytes);
  }
  expect(abandoned).toBeGreaterThan(10);
});

it.each(['throughput', 'bola'])('%s plays behind a link as on a path cut to its rate', (rule) => {
  const errors = Array.from({ length: 40 }, (_, trial) => {
    const { movie, stretches, traces } = drawCase(new Random(trial));
    const accessLink = Math.max(3e5, movie.rates[movie.rates.length - 1] / 2);
    const cut = stretches.map((one) => ({ ...one, rate: Math.min(one.rate, accessLink) }));
    const expected = watchNaively(movie, cut, rule, true);
    const metrics = metricsOf({ ...ALONE, player: { rule } }, { edge: { accessLink } }, traces);
    return Math.abs(metrics.meanBitRate / expected.meanBitRate - 1);
  });
  // A slight difference can tip one choice, and the viewing then goes another way.
  expect(errors.filter((error) => error < 0.002).length).toBeGreaterThan(34);
});

describe('one viewer of one rendition', () => {
  const audience = { sessions: 1, titles: 1, rates: [1e6], length: 40, bandwidth: 4e6 };

  it('waits for two playlists and a segment, and stalls where a miss is slower than play', () => {
    expect(metricsOf(audience, { origin: { fetchTime: 3.5 } })).toMatchObject({
      meanStartupDelay: 3 * 3.5 + 1,
      meanStalls: 9,
      meanStallTime: 9 * 0.5,
      meanViewingTime: 11.5 + 40 + 4.5,
      originRequests: 12,
    });
  });

  it('does not stall if the next segment is fetched ahead', () => {
    const params = { origin: { fetchTime: 3.5 }, edge: { prefetch: true, collapse: true } };
    expect(metricsOf(audience, params)).toMatchObject({
      meanStalls: 0,
      originRequests: 12,
      requests: 12,
    });
  });

  it('leaves as playback says, with the rest of its buffer unplayed', () => {
    const metrics = metricsOf({ ...audience, playback: { segmentsPlayed: [0, 1] } });
    expect(metrics).toMatchObject({ meanViewingTime: 9, playedBytes: 1e6, unplayedBytes: 3e6 });
  });

  it('plays a trace without a ladder as that rendition', () => {
    const film: FrameTrace = {
      kind: 'frames',
      fps: 25,
      layers: 1,
      sizes: new Float64Array(1000).fill(5000),
    };
    const listed = { sessions: 1, videos: [{ trace: 'film' }], bandwidth: 4e6 };
    expect(metricsOf(listed, {}, { film })).toEqual(metricsOf(audience));
  });
});

it.each([
  [{}, {}],
  [{ live: true }, { edge: { server: 'nginx', collapse: true, accessLink: '30Mbit/s' } }],
  [
    { player: { rule: 'bola' } },
    { edge: { caches: 3, accessLink: '9Mbit/s' }, shield: { accessLink: 2e7 }, originLink: 1e7 },
  ],
  [{}, { edge: { accessLink: '40Mbit/s' }, failures: [{ at: 50, duration: 50, losesData: true }] }],
])('accounts for every byte and second with %j and %j', (more, params) => {
  const playback = { segmentsPlayed: [0, 0, 0, 0, 0, 0, 0, 1] };
  const audience = { sessions: 150, titles: 5, length: 60, variability: 0.8, playback, ...more };
  const metrics = metricsOf(audience, { origin: { fetchTime: 0.3 }, warmup: 20, ...params });
  const { playedBytes, unplayedBytes, abandonedBytes, playlistBytes } = metrics;
  const parts = [playedBytes, unplayedBytes, abandonedBytes, playlistBytes];
  expect(Math.min(...parts)).toBeGreaterThan(0);
  expect(parts.reduce((a, b) => a + b) / metrics.requestedBytes).toBeCloseTo(1, 9);
  expect(metrics.meanStartupDelay + 32 + metrics.meanStallTime).toBeCloseTo(
    metrics.meanViewingTime,
    5,
  );
  expect(metrics.viewings).toBe(130);
});

it("shares an edge's link as a processor-sharing queue does", () => {
  const audience = { sessions: 20_000, arrivalRate: 5, rates: [2e6], length: 4, bandwidth: 1e12 };
  const metrics = metricsOf(audience, { edge: { accessLink: 80e6 } });
  expect(metrics.meanStartupDelay / (0.1 / (1 - 0.5))).toBeCloseTo(1, 1);
  expect(metrics.meanServedRate / 40e6).toBeCloseTo(1, 1);
});

it('counts the most who watch at once, with those of the warm-up', () => {
  const audience = { sessions: 3000, arrivalRate: 10, length: 40, bandwidth: 1e9 };
  // A Poisson number with a mean of 400, and so a deviation of 20.
  const { peakViewers } = metricsOf(audience, { warmup: 2900 });
  expect(Math.abs(peakViewers - 400)).toBeLessThan(60);
  expect(metricsOf({ ...audience, arrivalRate: 1000 }).peakViewers).toBe(3000);
});

describe('a live channel', () => {
  const audience = {
    sessions: 200,
    titles: 1,
    live: true,
    rates: [1e6],
    length: 60,
    bandwidth: 4e6,
  };

  it('is played from three segments back, plus half of one and the start-up', () => {
    const origin = { rules: [{ match: '/live/**/index.m3u8', maxAge: 0 }] };
    const { meanLiveDelay, stallRatio } = metricsOf(audience, { origin });
    expect(Math.abs(meanLiveDelay - (3 * 4 + 2 + 1))).toBeLessThan(0.25);
    expect(stallRatio).toBe(0);
  });

  it('falls behind and stalls if its playlist is cached for long, whatever origin.maxAge is', () => {
    expect(metricsOf(audience, { origin: { maxAge: '1h' } }).stallRatio).toBe(0);
    const metrics = metricsOf(audience, { origin: { rules: [{ match: '*.m3u8', maxAge: 20 }] } });
    expect(metrics.meanLiveDelay).toBeGreaterThan(24);
    expect(metrics.stallRatio).toBeGreaterThan(0.01);
  });
});

describe('a cache that keeps some segments first', () => {
  const audience = {
    sessions: 400,
    arrivalRate: 0.1,
    titles: 20,
    zipf: 0,
    length: 60,
    bandwidth: 2e7,
  };
  const params = (edge: object) => ({ warmup: 200, origin: { fetchTime: 1 }, edge });

  it('starts every title at once if those are its first, whatever the policy', () => {
    const edge = { cacheSize: '30MB', policy: 's3fifo' };
    expect(metricsOf(audience, params(edge)).meanStartupDelay).toBeGreaterThan(0.5);
    expect(metricsOf(audience, params({ ...edge, keepFirst: 1 })).p99StartupDelay).toBeCloseTo(
      0.08,
    );
  });

  it('starts them at once too if those are the lowest rendition', () => {
    const edge = { cacheSize: '70MB', keepLowest: 1 };
    expect(metricsOf(audience, params(edge)).p99StartupDelay).toBeCloseTo(0.08);
  });
});

it('gives the buffer of one viewing, which ends empty', () => {
  const { viewing } = run({ sessions: 3, length: 40 }).details as {
    viewing: Record<string, number[]>;
  };
  expect(viewing.time).toEqual(viewing.time.toSorted((a, b) => a - b));
  expect(Math.max(...viewing.buffer)).toBeGreaterThan(20);
  expect(viewing.buffer.at(-1)).toBeCloseTo(0);
});

it('ends even on a link or a path that carries next to nothing', () => {
  const audience = { sessions: 20, length: 40, player: { rule: 'bola' } };
  expect(metricsOf(audience, { edge: { accessLink: 1 } }).stalledViewerRatio).toBe(1);
  expect(metricsOf({ ...audience, bandwidth: 1, live: true }).stalledViewerRatio).toBe(1);
});

const { ladder, path } = drawCase(new Random(0)).traces;
const FAULTY = {
  long: { ...ladder, fps: 0.01 },
  jumbled: { ...ladder, renditionRates: Float64Array.of(2, 1) },
  dead: { ...path, rates: path.rates.map(() => 0) },
};

it.each([
  [{ rates: [2e6, 1e6] }, {}, /audience.rates: the ladder is out of order/],
  [{ videos: [{ trace: 'jumbled' }] }, {}, /audience.videos.0.trace: the ladder is out of order/],
  [{ player: { maxBuffer: 3 } }, {}, /player.maxBuffer: 3 s is shorter than a segment/],
  [{ videos: [{ trace: 'long' }] }, {}, /player.maxBuffer: 25 s is shorter than a segment/],
  [{ bandwidth: 0 }, {}, /audience.bandwidth: the path never carries a bit/],
  [{ bandwidth: { trace: 'dead' } }, {}, /audience.bandwidth: the trace "dead" never carries/],
  [{ scale: 3 }, {}, /audience.scale: would do nothing/],
  [{}, { workload: { objects: 5 } }, /workload: cannot be combined with an audience/],
  [
    { live: true },
    { origin: { rules: [{ match: '**', maxAge: 'endless' }] } },
    /origin.rules: let/,
  ],
  [{ titles: 1_000_000 }, {}, /audience: has .* segments, and the limit/],
  [undefined, { edge: { prefetch: true } }, /edge.prefetch: needs an audience/],
])('refuses %j with %j by name', (audience, params, message) => {
  expect(() => run(audience as object, params, FAULTY)).toThrow(message);
});
