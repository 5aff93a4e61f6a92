import type { JsonObject } from '../engine/core/json.js';
import { Random } from '../engine/core/random.js';
import type { RequestTrace } from '../engine/core/trace.js';
import { isHit, Outcome } from '../engine/http/outcome.js';
import { playLog } from '../engine/models/cdn/log/play-log.js';
import { fields } from '../engine/models/cdn/params.js';
import { parseInput } from '../engine/schema/validation.js';
import { NameList } from '../engine/structures/name-list.js';
import { WeightedSampler } from '../engine/structures/weighted-sampler.js';
import { zipfPopularity } from '../engine/workload/popularity.js';

const START = Date.UTC(2026, 0, 5, 18) / 1000;
const EVENING_SECONDS = 4 * 3600;
const SEGMENT_SECONDS = 6;
const RENDITIONS = [
  { name: '720p', bytes: 2.2e6 },
  { name: '1080p', bytes: 4.5e6 },
];
const TITLES = 150;
const LONGEST_TITLE = 200;
const LIVE = { from: 2 * 3600, segments: 100 };

/** The cache that the made-up log comes from, as parameters of `cdn`. */
const TODAY = {
  origin: {
    fetchTime: 0.6,
    rules: [{ match: '/live/**/*.m3u8', maxAge: 1, changes: true }],
  },
  edge: { server: 'nginx', cacheSize: '5GB', inactive: '1d' },
};

interface Request {
  readonly time: number;
  readonly path: string;
  readonly bytes: number;
  readonly viewer: number;
}

export interface ExampleLog {
  readonly cache?: JsonObject;
  readonly viewings?: number;
  readonly liveViewers?: number;
  readonly seed?: number;
}

/**
 * A made-up evening of an HLS service, on demand with one live event, as nginx would log it in JSON.
 * Its cache status comes from the `cdn` model, so a fit to it shows the method and proves nothing.
 */
export function exampleLog({
  cache = TODAY,
  viewings = 1000,
  liveViewers = 40,
  seed = 1,
}: ExampleLog = {}): string {
  const random = new Random(seed);
  const requests = [...onDemand(viewings, random), ...live(liveViewers, viewings, random)]
    .filter(({ time }) => time < EVENING_SECONDS)
    .map((request) => ({ ...request, time: Math.round(request.time * 1000) / 1000 }))
    .sort((a, b) => a.time - b.time);
  const setup = parseInput(fields, cache);
  const { outcomes } = playLog(traceOf(requests), setup, random);
  const lines = requests.map(({ time, path, bytes, viewer }, row) => {
    const outcome = outcomes[row];
    const took = isHit(outcome) ? 0.002 : (setup.origin.fetchTime ?? 0);
    return JSON.stringify({
      msec: (START + time + took).toFixed(3),
      remote_addr: `2001:db8::${viewer.toString(16)}`,
      request: `GET ${path} HTTP/1.1`,
      status: 200,
      body_bytes_sent: bytes,
      request_time: took,
      upstream_cache_status: isHit(outcome)
        ? 'HIT'
        : outcome === Outcome.expiry
          ? 'EXPIRED'
          : 'MISS',
    });
  });
  return `${lines.join('\n')}\n`;
}

function* onDemand(viewings: number, random: Random): Generator<Request> {
  const titles = new WeightedSampler(zipfPopularity(TITLES, 1.2)).drawMany(random, viewings);
  for (const [viewer, title] of titles.entries()) {
    let time = random.between(0, EVENING_SECONDS);
    const { name, bytes } = RENDITIONS[random.chance(0.75) ? 1 : 0];
    const folder = `/vod/title-${title + 1}/${name}`;
    yield { time, path: `${folder}/index.m3u8`, bytes: 5200, viewer };
    const watched = Math.min(LONGEST_TITLE, 1 + random.exponential(50));
    for (let segment = 1; segment <= watched; segment++) {
      time += segment < 4 ? 1 : SEGMENT_SECONDS;
      yield {
        time,
        path: `${folder}/${segment}.ts`,
        bytes: varied(bytes, title + segment),
        viewer,
      };
    }
  }
}

/** Every viewer asks for each segment within two seconds of its making. */
function* live(viewers: number, firstViewer: number, random: Random): Generator<Request> {
  for (let viewer = firstViewer; viewer < firstViewer + viewers; viewer++) {
    for (let segment = 1; segment <= LIVE.segments; segment++) {
      const time = LIVE.from + segment * SEGMENT_SECONDS + random.between(0, 2);
      yield { time, path: '/live/final/index.m3u8', bytes: 400, viewer };
      const bytes = varied(RENDITIONS[1].bytes, segment);
      yield { time: time + 0.1, path: `/live/final/${segment}.ts`, bytes, viewer };
    }
  }
}

const varied = (bytes: number, by: number): number => Math.round(bytes * (1 + 0.25 * Math.sin(by)));

function traceOf(requests: readonly Request[]): RequestTrace {
  const names = new NameList();
  const objects = Int32Array.from(requests, ({ path }) =>
    names.numberOf(Buffer.from(path), path.length),
  );
  return {
    kind: 'requests',
    sampleRate: 1,
    startTime: START + requests[0].time,
    times: Float64Array.from(requests, ({ time }) => time - requests[0].time),
    sizes: Float64Array.from(requests, ({ bytes }) => bytes),
    viewers: Uint32Array.from(requests, ({ viewer }) => viewer + 1),
    objects,
    objectCount: names.count,
    ...names.finish(),
  };
}
