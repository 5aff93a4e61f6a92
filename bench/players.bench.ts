// Viewings a second on unlimited links, and how a transfer's cost grows with the viewers on a link.
import { Random } from '../src/engine/core/random.js';
import { Inputs, TraceRef } from '../src/engine/core/trace-ref.js';
import type { BandwidthTrace } from '../src/engine/core/trace.js';
import { cdn } from '../src/engine/models/cdn/index.js';
import { parseInput } from '../src/engine/schema/validation.js';
import { cpuSeconds, median, report, reportTurns } from './harness.js';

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

function runner(written: object): () => Partial<Record<string, number>> {
  const params = parseInput(cdn.params, written);
  return () => cdn.run(params, inputs, new Random(1)).metrics;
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
    const run = runner({ audience, origin: { fetchTime: 0.2 }, edge: { cacheSize: '5GB' } });
    report({
      name: `${rule} on ${name}, 200 segments each`,
      value: sessions / cpuSeconds(run),
      unit: 'viewings/s',
      atLeast: 3000,
    });
  }
}

// The same viewings come at three rates, so no size bears more of a run's fixed cost than another.
// The edge keeps nothing, so each segment crosses two links, which have less than viewers want.
const [VIEWINGS, SEGMENTS, LENGTH] = [75_000, 6, 24];
const crowds = [500, 5000, 50_000].map((viewers) => {
  const audience = { sessions: VIEWINGS, arrivalRate: viewers / LENGTH, length: LENGTH };
  const edge = { cacheSize: 1, accessLink: viewers * 2e6 };
  const run = runner({ audience, edge, originLink: viewers * 2.5e6 });
  return { viewers, run, peak: run().peakViewers ?? 0, costs: [] as number[] };
});
for (let turn = 0; turn < 3; turn++) {
  for (const { run, costs } of crowds) {
    const before = process.cpuUsage();
    run();
    const { user, system } = process.cpuUsage(before);
    costs.push((user + system) / (VIEWINGS * SEGMENTS));
  }
}
const [few] = crowds;
for (const { viewers, peak, costs } of crowds) {
  report({
    name: 'the most at once on full links',
    value: peak,
    unit: 'viewers',
    atLeast: viewers,
  });
  reportTurns({ name: '  a segment', unit: 'µs' }, costs);
  if (viewers === few.viewers) continue;
  report({
    name: `  that over the cost with ${few.viewers}, against the ratio of logarithms`,
    value: median(costs.map((cost, turn) => cost / few.costs[turn])),
    unit: 'times',
    atMost: Number((Math.log(viewers) / Math.log(few.viewers)).toFixed(2)),
  });
}
