import type { Random } from '../../core/random.js';
import { lastPassing } from '../../structures/search.js';
import { mean, sum } from '../../statistics/summary.js';
import { dealCopies } from '../../disks/deal-copies.js';
import { allotByGain, proportionalCopies, type Allotment } from '../../disks/replication.js';
import { servedCurve, type ServedCurve } from '../../disks/served-requests.js';
import { rankDescending } from '../../structures/order.js';
import type { PlacementParams } from './params.js';
import type { Layout, PlacementArray } from './placement-array.js';

export interface Performance {
  readonly capacity: number;
  readonly typical: number;
  readonly served: ServedCurve;
}

const PROPORTIONAL = ['request-bandwidth', 'request', 'uniform'] as const;

/** Lays out copies for a popularity, and judges a layout under one. */
export class Planner {
  constructor(
    private readonly array: PlacementArray,
    private readonly minServedRatio: number,
    private readonly random: Random,
  ) {}

  plan(replication: PlacementParams['replication'], popularity: Float64Array): Layout {
    if (replication === 'optimal') return this.best(popularity);
    const { meanLimits, shelves } = this.array;
    const meanLimit = mean(meanLimits);
    const shares = popularity.map((share, video) => {
      if (replication === 'uniform') return 1 / popularity.length;
      return replication === 'request' ? share : (share * meanLimit) / meanLimits[video];
    });
    return this.deal(proportionalCopies(shares, rankDescending(popularity), shelves), popularity);
  }

  /** The curve also reaches `requests`, if those are more than the criterion could allow. */
  judge(layout: Layout, popularity: Float64Array, requests = 1): Performance {
    const pools = this.array.pools(layout, popularity);
    const capacity = sum(pools.map((pool) => pool.capacity));
    const reach = Math.max(requests, Math.ceil(capacity / this.minServedRatio));
    const served = servedCurve(pools, popularity, reach, this.random);
    return { capacity, typical: this.typical(served, capacity), served };
  }

  /** The 95% criterion. The share served only falls as the requests grow. */
  private typical(served: ServedCurve, capacity: number): number {
    const { minServedRatio } = this;
    const passes = (requests: number): boolean =>
      served(requests) >= minServedRatio * requests - 1e-9;
    return lastPassing(passes, 0, Math.ceil(capacity / minServedRatio));
  }

  private deal(copies: readonly number[], popularity: Float64Array): Layout {
    const speeds = this.array.groups.map((group) => group.speed);
    return dealCopies(copies, popularity, speeds);
  }

  /** Marginal gain is exact only for equal disks with one video each; elsewhere it has rivals. */
  private best(popularity: Float64Array): Layout {
    const { groups, shelves } = this.array;
    const byGain = this.byMarginalGain(popularity);
    if (shelves.videosPerGroup === 1 && groups[0] === groups.at(-1)) return byGain;
    const layouts = [byGain, ...PROPORTIONAL.map((rule) => this.plan(rule, popularity))];
    const typical = layouts.map((layout) => this.judge(layout, popularity).typical);
    return layouts[typical.indexOf(Math.max(...typical))];
  }

  private byMarginalGain(popularity: Float64Array): Layout {
    const { groups, shelves } = this.array;
    const { videosPerGroup } = shelves;
    const placeOf = new Map(
      [...new Set(groups)].map((kind) => [
        kind,
        kind.limits.map((limit) => limit / videosPerGroup),
      ]),
    );
    const places = groups.flatMap((kind) => new Array(videosPerGroup).fill(placeOf.get(kind)));
    const allot = (requests: number): Allotment =>
      allotByGain(popularity, places, { requests, maxCopies: groups.length });
    const mostStreams = groups.length * Math.max(...[...placeOf.keys()].map(largestLimit));
    const typical = this.typical((requests) => allot(requests).served, mostStreams);
    const layout = allot(Math.max(1, typical)).owners.map((video) => [video]);
    return videosPerGroup === 1 ? layout : this.deal(this.array.copiesIn(layout), popularity);
  }
}

function largestLimit({ limits }: { limits: Float64Array }): number {
  return limits.reduce((a, b) => Math.max(a, b));
}
