import { StochasticKnapsack } from '../../network/stochastic-knapsack.js';
import type { Catalogue } from './catalogue/catalogue.js';
import type { Demand } from './catalogue/demand.js';
import { linkGrid, type LinkGrid } from './link-grid.js';
import type { LayeredParams } from './params.js';
import { sumUncached, type Placement } from './placement/placement.js';

/** The work of one stream in `solve`, in steps of the knapsack. */
const STEPS_PER_STREAM = 25;

/** By the size of a stream, in units. */
export interface LinkPrices {
  /** The probability that it finds room. */
  readonly room: Float64Array;
  /** The revenue a second that others lose while it plays. */
  readonly displaced: Float64Array;
}

/** Section IV's formula as printed, or allowing for both qualities meeting the same link. */
export type NegotiationFormula = 'printed' | 'corrected';

/** Blocking and revenue by the stochastic knapsack (appendix I), for one placement at a time. */
export class Analysis {
  readonly catalogue: Catalogue;
  readonly grid: LinkGrid;
  /** Of each stream under the last placement: B_c(j, m), its rate on the link, and that in units. */
  readonly blocking: Float64Array;
  readonly linkRates: Float64Array;
  readonly sizes: Int32Array;
  private readonly arrivalRate: number;
  private readonly knapsack: StochasticKnapsack;

  constructor(
    { catalogue, arrivalRate }: Demand,
    private readonly params: LayeredParams,
  ) {
    this.catalogue = catalogue;
    this.arrivalRate = arrivalRate;
    this.grid = linkGrid(catalogue, params.originLink, params.bandwidthUnit);
    this.knapsack = new StochasticKnapsack(this.grid.capacity, this.grid.widest);
    this.blocking = new Float64Array(catalogue.streamCount);
    this.linkRates = new Float64Array(catalogue.streamCount);
    this.sizes = new Int32Array(catalogue.streamCount);
  }

  /** About how long `solve` takes. */
  get steps(): number {
    return this.grid.steps + STEPS_PER_STREAM * this.catalogue.streamCount;
  }

  /**
   * The units of a stream that needs `rate` from the link, when its video has `cached` layers in
   * the cache. Rounding never decides whether it can fit at all: if not, it is wider than the link.
   */
  sizeOf(rate: number, cached: number): number {
    const { unit, capacity } = this.grid;
    if (rate === 0) return 0;
    const shutOut = cached === 0 && this.params.trunkReservation === 1;
    if (shutOut || rate > this.params.originLink * (1 + 1e-12)) return capacity + 1;
    return Math.max(1, Math.min(capacity, Math.round(rate / unit)));
  }

  /** Solves the link, and returns the revenue of a mean request, negotiation included. */
  solve(placement: Placement): number {
    const { catalogue, knapsack, sizes, blocking, linkRates } = this;
    const { popularity, lengths, videoOf, streamCount } = catalogue;
    sumUncached(catalogue, placement, catalogue.rates, linkRates);
    knapsack.clear();
    for (let stream = 0; stream < streamCount; stream++) {
      const video = videoOf[stream];
      const size = (sizes[stream] = this.sizeOf(linkRates[stream], placement[video]));
      if (size === 0) continue;
      // ρ = λ p T, scaled so that a rounded stream still offers the link the same traffic.
      const erlangs = this.arrivalRate * popularity[stream] * lengths[video];
      knapsack.offer(size, erlangs * (linkRates[stream] / (size * this.grid.unit)));
    }
    knapsack.solve();
    for (let stream = 0; stream < streamCount; stream++) {
      blocking[stream] = knapsack.blocking(sizes[stream]);
    }
    return this.firstChoiceRevenue() + this.negotiatedRevenue('printed');
  }

  /** R(c) / λ, eq. (2). */
  firstChoiceRevenue(): number {
    const { popularity, revenue, streamCount } = this.catalogue;
    let total = 0;
    for (let stream = 0; stream < streamCount; stream++) {
      total += revenue[stream] * popularity[stream] * (1 - this.blocking[stream]);
    }
    return total;
  }

  /** R_neg(c) / λ. */
  negotiatedRevenue(formula: NegotiationFormula): number {
    const { popularity, revenue } = this.catalogue;
    let total = 0;
    this.eachSettlement(formula, (wanted, offered, chance) => {
      total += popularity[wanted] * chance * revenue[offered];
    });
    return total * (1 - (this.params.negotiation?.discount ?? 0));
  }

  /** Gives the chance that a request for one stream settles for each lower one of its video. */
  eachSettlement(
    formula: NegotiationFormula,
    visit: (wanted: number, offered: number, chance: number) => void,
  ): void {
    const { blocking } = this;
    const { first, videoOf, streamCount } = this.catalogue;
    const { negotiation } = this.params;
    if (!negotiation) return;
    for (let wanted = 0; wanted < streamCount; wanted++) {
      let allBlocked = blocking[wanted];
      for (let offered = wanted - 1; offered >= first[videoOf[wanted]]; offered--) {
        // The paper takes B₂(1 − B₁), but a link with no room for the base has none for both.
        const chance =
          formula === 'printed'
            ? allBlocked * (1 - blocking[offered])
            : blocking[offered + 1] - blocking[offered];
        visit(wanted, offered, chance * negotiation.acceptProbability);
        allBlocked *= blocking[offered];
      }
    }
  }

  /** What a stream of each size meets and costs under the last placement. */
  prices(): LinkPrices {
    const { knapsack, sizes } = this;
    const { popularity, revenue, streamCount } = this.catalogue;
    const offered = new Float64Array(this.grid.widest + 1);
    for (let stream = 0; stream < streamCount; stream++) {
      if (sizes[stream] >= offered.length) continue;
      offered[sizes[stream]] += this.arrivalRate * popularity[stream] * revenue[stream];
    }
    const inUse = [...offered.keys()].filter((size) => size > 0 && offered[size] > 0);
    const earnedWithout = (withheld: number): number =>
      inUse.reduce((sum, size) => sum + offered[size] * knapsack.roomWithout(withheld, size), 0);
    const earned = earnedWithout(0);
    return {
      room: offered.map((_, size) => 1 - knapsack.blocking(size)),
      displaced: offered.map((_, size) => earned - earnedWithout(size)),
    };
  }
}
