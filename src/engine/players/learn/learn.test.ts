import { describe, expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { namedLog } from '../../models/cdn/cdn.testing.js';
import { cdn } from '../../models/cdn/index.js';
import { runModel } from '../../models/run-model.testing.js';
import { audienceSummary } from './audience-summary.js';
import { learnAudience } from './learn-audience.js';
import { patternReader } from './pattern.js';

type PathOf = (title: string, level: number, segment: number) => string;

const RATES = [1e6, 2e6, 4e6];
const VIEWINGS = 60;

/** Viewers of three titles in 2-second segments, who fetch five at once and then keep pace. */
function logOf(pathOf: PathOf, { hasViewers = true, isLive = false } = {}) {
  const random = new Random(1);
  const rows = Array.from({ length: VIEWINGS }, (_, viewer) => {
    const arrival = viewer * 7.3;
    const first = isLive ? Math.floor(arrival / 2) : 0;
    return Array.from({ length: viewer % 2 ? 30 : 10 }, (_, n) => {
      const level = random.below(RATES.length);
      const path = pathOf(['oak', 'elm', 'ash'][viewer % 3], level, first + n + 1);
      return [
        arrival + Math.max(n / 100, 2 * (n - 4)),
        path,
        RATES[level] / 4,
        viewer + 1,
      ] as const;
    });
  })
    .flat()
    .sort((a, b) => a[0] - b[0]);
  const viewers = hasViewers ? Uint32Array.from(rows, (row) => row[3]) : undefined;
  return namedLog(
    rows.map(([time, path, size]) => [time, path, size]),
    { viewers },
  );
}

const usual: PathOf = (title, level, n) => `/vod/${title}/${[360, 720, 1080][level]}p/seg_${n}.ts`;

const TRUTH = {
  ...{ titles: 3, liveTitles: 0, renditionRates: RATES, segmentLength: 2 },
  ...{ viewings: VIEWINGS, meanViewingTime: 40, byteShare: 1 },
};

it.each<[string, PathOf]>([
  ['a folder for each rendition', usual],
  ['numbered folders', (title, level, n) => `https://a.example/v/${title}/${level}/${n}.m4s?t=1`],
  ["ffmpeg's DASH names", (title, level, n) => `/${title}/chunk-stream${level}-0000${n}.m4s`],
  ['the segment before the rendition', (title, level, n) => `/${title}/seg-${n}-v${level}-a1.ts`],
  ['times for numbers', (title, level, n) => `/${title}/video=${RATES[level]}-${n * 180_000}.m4s`],
])('learns an audience from paths with %s', (_, pathOf) => {
  expect(audienceSummary(logOf(pathOf))).toMatchObject(TRUTH);
});

it('strings segments into viewings where no viewer is logged', () => {
  expect(audienceSummary(logOf(usual, { hasViewers: false }))).toMatchObject(TRUTH);
});

it('knows a live channel by viewers who start where the others are', () => {
  expect(audienceSummary(logOf(usual, { isLive: true }))).toMatchObject({ liveTitles: 3 });
});

describe('a pattern', () => {
  const log = logOf((title, level, n) => `/q${level}/${n}/films/${title}`);

  it('is asked for where the paths do not tell, and then tells', () => {
    expect(learnAudience(log)).toMatchObject({ lack: 'pattern' });
    const learned = learnAudience(log, { pattern: '/{rendition}/{segment}/{title}' });
    expect(learned).toMatchObject({ ladders: [{ name: 'films/oak', segments: 30 }, {}, {}] });
  });

  it('takes a whole number after a wildcard, and is quick with many', () => {
    expect(patternReader('/{title}/*{segment}.ts')('/a/seg123.ts')?.number).toBe(123);
    expect(patternReader(`${'*a'.repeat(60)}{segment}`)('a'.repeat(300))).toBeUndefined();
  });
});

it.each([false, true])('plays the learned viewings, and so many times them; live: %s', (isLive) => {
  const traces = { log: logOf(usual, { isLive }) };
  const [once, thrice] = [1, 3].map(
    (scale) => runModel(cdn, { audience: { trace: 'log', scale } }, { traces }).metrics,
  );
  expect([once.viewings, thrice.viewings]).toEqual([VIEWINGS, 3 * VIEWINGS]);
  expect(once.meanViewingTime - once.meanStartupDelay - once.meanStallTime).toBeCloseTo(40);
  expect(once.unplayedBytes).toBe(0);
  expect(thrice.hitRatio).toBeGreaterThan(once.hitRatio);
});
