import type { Negotiation } from '../../network/link-options.js';
import { StochasticKnapsack } from '../../network/stochastic-knapsack.js';
import { linkGrid, type LinkGrid } from './link-grid.js';
import { sumUncached, type CachedLayers } from './placement.js';
import type { StreamTable } from './stream-table.js';

/** The work of one stream in `solve`, in steps of the knapsack. */
const STEPS_PER_STREAM = 25;

/** By the size of a stream, in units. */
export interface LinkPrices {
  /** The probability that it finds room. */
  readonly room: Float64Array;
  /** The revenue a second that others lose while it plays. */
  readonly displaced: Float64Array;
}

export interface LinkOptions {
  readonly originLink: number;
  readonly bandwidthUnit?: number;
  readonly trunkReservation?: number;
  readonly negotiation?: Negotiation;
}

/** Section IV's formula as printed, or allowing for both qualities meeting the same link. */
export type NegotiationFormula = 'printed' | 'corrected';

/** Blocking and revenue by the stochastic knapsack (appendix I), for one placement at a time. */
export class Analysis {
  readonly table: StreamTable;
  readonly grid: LinkGrid;
  /** Of each stream under the last placement: B_c(j, m), its rate on the link, and that in units. */
  readonly blocking: Float64Array;
  readonly linkRates: Float64Array;
  readonly sizes: Int32Array;
  private readonly arrivalRate: number;
  private readonly knapsack: StochasticKnapsack;

  constructor(
    table: StreamTable,
    arrivalRate: number,
    private readonly params: LinkOptions,
  ) {
    this.table = table;
    this.arrivalRate = arrivalRate;
    this.grid = linkGrid(table, params.originLink, params.bandwidthUnit);
    this.knapsack = new StochasticKnapsack(this.grid.capacity, this.grid.widest);
    this.blocking = new Float64Array(table.streamCount);
    this.linkRates = new Float64Array(table.streamCount);
    this.sizes = new Int32Array(table.streamCount);
  }

  /** About how long `solve` takes. */
  get steps(): number {
    return this.grid.steps + STEPS_PER_STREAM * this.table.streamCount;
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
  solve(placement: CachedLayers): number {
    const { table, knapsack, sizes, blocking, linkRates } = this;
    const { popularity, lengths, videoOf, streamCount } = table;
    sumUncached(table, placement, table.rates, linkRates);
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
    const { popularity, revenue, streamCount } = this.table;
    let total = 0;
    for (let stream = 0; stream < streamCount; stream++) {
      total += revenue[stream] * popularity[stream] * (1 - this.blocking[stream]);
    }
    return total;
  }

  /** R_neg(c) / λ. */
  negotiatedRevenue(formula: NegotiationFormula): number {
    const { popularity, revenue } = this.table;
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
    const { first, videoOf, streamCount } = this.table;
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
    const { popularity, revenue, streamCount } = this.table;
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
