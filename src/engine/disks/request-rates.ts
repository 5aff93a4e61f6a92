/** Objects that share an ageing time. Their estimates fall together, and so keep their order. */
export interface Cohort {
  /** The paper's τ, in slots. */
  readonly ageing: number;
  total: number;
}

/**
 * The moving average of section 5.2: r ← (1 − α) r + α · requests, where (1 − α)^τ = 1/e. An
 * estimate is aged only when it is read, so closing a slot costs nothing for unrequested objects.
 */
export class RequestRates {
  private readonly cohorts = new Map<number, Cohort>();
  private readonly rates: Float64Array;
  private readonly ratedAt: Float64Array;
  private readonly counts: Float64Array;
  private requested: number[] = [];
  private openSlot = 0;

  constructor(
    objectCount: number,
    private readonly ageingOf: (object: number) => number,
  ) {
    this.rates = new Float64Array(objectCount);
    this.ratedAt = new Float64Array(objectCount);
    this.counts = new Float64Array(objectCount);
  }

  /** The number of the slot that is being counted. */
  get slot(): number {
    return this.openSlot;
  }

  get total(): number {
    let total = 0;
    for (const cohort of this.cohorts.values()) total += cohort.total;
    return total;
  }

  /** A request, of a weight above zero. */
  count(object: number, weight = 1): void {
    if (this.counts[object] === 0) this.requested.push(object);
    this.counts[object] += weight;
  }

  /** Requests a slot, as estimated at the end of the last one. */
  rateOf(object: number): number {
    const age = this.openSlot - this.ratedAt[object];
    return this.rates[object] * Math.exp(-age / this.ageingOf(object));
  }

  cohortOf(object: number): Cohort {
    const ageing = this.ageingOf(object);
    let cohort = this.cohorts.get(ageing);
    if (!cohort) this.cohorts.set(ageing, (cohort = { ageing, total: 0 }));
    return cohort;
  }

  /** Closes the open slot and any empty ones up to `slot`. Returns the objects that it counted. */
  advanceTo(slot: number): number[] {
    const { requested } = this;
    const passed = slot - this.openSlot;
    this.openSlot = slot;
    for (const cohort of this.cohorts.values()) cohort.total *= Math.exp(-passed / cohort.ageing);
    for (const object of requested) {
      const cohort = this.cohortOf(object);
      const alpha = -Math.expm1(-1 / cohort.ageing);
      const gain = alpha * this.counts[object] * Math.exp(-(passed - 1) / cohort.ageing);
      this.rates[object] = this.rateOf(object) + gain;
      this.ratedAt[object] = slot;
      this.counts[object] = 0;
      cohort.total += gain;
    }
    this.requested = [];
    return requested;
  }
}
