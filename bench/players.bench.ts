// Viewings a second on unlimited links, and how a transfer's cost grows with the viewers on a link.
import { Random } from '../src/engine/core/random.js';
import { Inputs, TraceRef } from '../src/engine/core/trace-ref.js';
import type { BandwidthTrace } from '../src/engine/core/trace.js';
import { cdn } from '../src/engine/models/cdn/index.js';
import { parseInput } from '../src/engine/schema/validation.js';
import { cpuSeconds, report } from './harness.js';

const rates = [230, 330, 480, 690, 990, 1430, 2060, 2960, 5030, 6000].map((rate) => rate * 1000);

/** Twenty minutes of a mobile path, whose rate wanders from second to second. */
function mobilePath(): BandwidthTrace {
  const random = new Random('path');
  let level = 0;
  const durations = new Float64Array(1200).fill(1);
  const speeds = durations.map(
    () => 2e6 * Math.exp((level = 0.95 * level + 0.25 * random.normal())),
  );
  return { kind: 'bandwidth', durations, rates: speeds, latencies: durations.map(() => 0.1) };
}

const inputs = new Inputs(new Map([[new TraceRef('bandwidth', 'mobile').key, mobilePath()]]));

function timed(written: object, rounds: number): { seconds: number; requests: number } {
  const params = parseInput(cdn.params, written);
  let requests = 0;
  const seconds = cpuSeconds(() => {
    requests = cdn.run(params, inputs, new Random(1)).metrics.requests ?? 0;
  }, rounds);
  return { seconds, requests };
}

const sessions = 1000;
const paths = { 'steady paths': undefined, 'a mobile trace': { trace: 'mobile' } };
for (const [name, bandwidth] of Object.entries(paths)) {
  for (const rule of ['throughput', 'bola', 'dynamic']) {
    const audience = {
      sessions,
      rates,
      segmentLength: 3,
      length: 600,
      bandwidth,
      player: { rule },
    };
    const { seconds } = timed(
      { audience, origin: { fetchTime: 0.2 }, edge: { cacheSize: '5GB' } },
      3,
    );
    const value = sessions / seconds;
    report({
      name: `${rule} on ${name}, 200 segments each`,
      value,
      unit: 'viewings/s',
      atLeast: 3000,
    });
  }
}

// All arrive within 10 s and watch for 24, on one link that has less than they want.
for (const viewers of [500, 5000, 50_000]) {
  const audience = { sessions: viewers, arrivalRate: viewers / 10, length: 24 };
  const links = { edge: { accessLink: viewers * 3e6 }, originLink: viewers * 1e6 };
  const { seconds, requests } = timed({ audience, ...links }, viewers > 5000 ? 1 : 3);
  const name = `${viewers} viewers at once on a full link`;
  report({ name, value: (seconds * 1e6) / requests, unit: 'µs/transfer' });
}
