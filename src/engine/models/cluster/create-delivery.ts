import { failureSize } from '../../core/failures.js';
import { formatValue } from '../../core/format.js';
import { LimitError } from '../../core/input-error.js';
import type { Random } from '../../core/random.js';
import type { LayoutPlan, SegmentedSite } from '../../layouts/layout.js';
import { SegmentMap } from '../../layouts/segment-map.js';
import type { Peers } from '../../network/peers.js';
import type { Choice } from '../../policies/registry.js';
import { DEFAULT_REPLACEMENT } from '../../policies/segments/choices.js';
import { FiniteStorage } from '../../policies/segments/finite-storage.js';
import { sum } from '../../statistics/summary.js';
import { CooperativeCluster } from './cooperative.js';
import type { Delivery } from './delivery.js';
import { startsEmpty, type ClusterParams } from './params.js';
import { DEFAULT_STANDALONE_SHARE, StandaloneCaches } from './standalone.js';

/** What an eviction policy keeps track of takes up to about 60 bytes an entry. */
const MAX_POLICY_ENTRIES = 30_000_000;
/** A proxy that loses its data is cleared segment by segment. */
const MAX_SEGMENTS_CLEARED = 1e9;

/** What a run has made by the time it needs its proxies. */
export interface Setting {
  readonly site: SegmentedSite;
  readonly viewers: number;
  readonly peers: Peers;
  readonly random: Random;
}

export type DeliveryFactory = (setting: Setting) => Delivery;

export function standaloneDelivery(params: ClusterParams, policy: Choice): DeliveryFactory {
  return ({ site: { segments, clipSizes, proxies }, viewers, peers: { schedule } }) => {
    checkDataLoss(params, segments.sizes.length);
    checkPolicyEntries(proxies * clipSizes.length, 'proxies times clips');
    const { storageShare = DEFAULT_STANDALONE_SHARE } = params.layout;
    // Without the margin, 3% of a hundred clips can fall a rounding error short of three.
    const capacity = params.cacheSize ?? storageShare * sum(clipSizes) * (1 + 1e-12);
    return new StandaloneCaches({ segments, schedule, proxies, viewers, policy, capacity });
  };
}

export function cooperativeDelivery(params: ClusterParams, plan: LayoutPlan): DeliveryFactory {
  const { cacheSize, policy = DEFAULT_REPLACEMENT } = params;
  return ({ site: { segments, clipSizes, proxies }, peers, random }) => {
    checkDataLoss(params, segments.sizes.length);
    if (cacheSize !== undefined) {
      if (policy.name === 'twod') {
        checkPolicyEntries(proxies * clipSizes.length, 'proxies times clips');
      } else checkPolicyEntries(sum(plan.copies), 'copies of segments in the layout');
    }
    const potential = plan.placement.draw(plan.copies, proxies, random.stream('layout'));
    // Proxies that start full and lose nothing never differ from the layout.
    const full = (): SegmentMap =>
      params.failures.some(({ losesData }) => losesData) ? potential.clone() : potential;
    const actual = startsEmpty(params) ? new SegmentMap(potential.segments, proxies) : full();
    return new CooperativeCluster({
      segments,
      potential,
      actual,
      peers,
      storage:
        cacheSize === undefined
          ? undefined
          : new FiniteStorage(policy, cacheSize, segments, { potential, actual }),
    });
  };
}

function checkPolicyEntries(entries: number, what: string): void {
  if (entries <= MAX_POLICY_ENTRIES) return;
  throw LimitError.at(
    'params.proxies',
    `with finite storage, ${what} must be at most ${formatValue(MAX_POLICY_ENTRIES)}, ` +
      `not ${formatValue(entries)}`,
  );
}

function checkDataLoss({ failures }: ClusterParams, segments: number): void {
  const losses = sum(failures.filter(({ losesData }) => losesData).map(failureSize));
  const most = Math.floor(MAX_SEGMENTS_CLEARED / segments);
  if (losses <= most) return;
  throw LimitError.at(
    'params.failures',
    `with this many segments, proxies can lose their data at most ${most} times, not ${losses}`,
  );
}
