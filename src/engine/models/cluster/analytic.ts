import type { LayoutPlan, SegmentedSite } from '../../layouts/layout.js';
import { LOCAL, ORIGIN, REMOTE } from '../../network/latency.js';
import { byName } from '../../simulation/meter.js';
import { mean, sum } from '../../statistics/summary.js';
import type { Audience } from './audience.js';
import { COUNTERS, SEGMENTS, STARTS, type Metrics, type Totals } from './metrics.js';

/** For each segment, the chance that no live proxy has it. */
export function lossChances(plan: LayoutPlan, proxies: number, failed: number): Float64Array {
  return plan.copies.map((copies) => plan.placement.lossChance(copies, proxies, failed));
}

/** What one viewer is served from a preloaded layout, in the mean over all draws of that layout. */
export function expectedTotals(
  { site: { segments, proxies }, measuredDemand }: Audience,
  { copies, placement }: LayoutPlan,
  lost: Float64Array,
  failed: number,
): Totals {
  const totals = byName(COUNTERS, () => 0);
  const [requests, starts, bytes] = [0, 0, 0].map(() => new Float64Array(3));
  const chances = new Float64Array(3);
  const before = new Float64Array(3);
  measuredDemand.forEach((demand, segment) => {
    before.set(chances);
    chances[LOCAL] = failed === proxies ? 0 : copies[segment] / proxies;
    chances[ORIGIN] = lost[segment];
    chances[REMOTE] = Math.max(0, 1 - chances[LOCAL] - chances[ORIGIN]);
    const isFirst = segment === segments.starts[segments.clipOf[segment]];
    for (const source of [LOCAL, REMOTE, ORIGIN]) {
      requests[source] += demand * chances[source];
      bytes[source] += demand * chances[source] * segments.sizes[segment];
      if (isFirst) starts[source] += demand * chances[source];
    }
    if (isFirst) return;
    // Segments are placed independently. A viewer stays with a peer that has what its proxy lacks.
    const staysAway =
      before[REMOTE] * placement.splitChance(copies[segment], proxies) +
      before[ORIGIN] * chances[ORIGIN];
    totals.toLocalSwitches += demand * (1 - before[LOCAL]) * chances[LOCAL];
    totals.toRemoteSwitches += demand * Math.max(0, 1 - chances[LOCAL] - staysAway);
  });
  SEGMENTS.forEach((counter, source) => (totals[counter] = requests[source]));
  STARTS.forEach((counter, source) => (totals[counter] = starts[source]));
  const hitBytes = bytes[LOCAL] + bytes[REMOTE];
  return {
    ...totals,
    bytes: sum(bytes),
    hitBytes,
    peerBytes: bytes[REMOTE],
    originBytes: bytes[ORIGIN],
  };
}

/** Eq. (10), and the efficiency that follows it. */
export function expectedStorage(
  { segments: { sizes }, clipSizes, proxies }: SegmentedSite,
  { copies }: LayoutPlan,
  lost: Float64Array,
): Metrics {
  const meanProxyStorage = sum(copies.map((count, segment) => count * sizes[segment])) / proxies;
  return {
    storageEfficiency: meanProxyStorage / sum(clipSizes),
    meanProxyStorage,
    uncachedShare: mean(lost),
  };
}

/** For each clip, the chance that all of it is on live proxies, and the paper's two bounds on it. */
export function coverage(
  { segments: { clipOf }, clipSizes, proxies }: SegmentedSite,
  { copies }: LayoutPlan,
  lost: Float64Array,
  failed: number,
): Record<'exact' | 'bound' | 'asymptoticBound', Float64Array> {
  const [exact, bound, asymptoticBound] = [1, 1, 1].map((one) => clipSizes.map(() => one));
  const liveShare = 1 - failed / proxies;
  clipOf.forEach((clip, segment) => {
    exact[clip] *= 1 - lost[segment];
    // Eq. (4): 1 − N (1 − a/K)^K.
    bound[clip] = Math.max(0, bound[clip] - lost[segment]);
    // Eq. (5): 1 − N e^−a. A segment that cannot be lost takes nothing away.
    const mostLost = lost[segment] === 0 ? 0 : Math.exp(-copies[segment] * liveShare);
    asymptoticBound[clip] = Math.max(0, asymptoticBound[clip] - mostLost);
  });
  return { exact, bound, asymptoticBound };
}
