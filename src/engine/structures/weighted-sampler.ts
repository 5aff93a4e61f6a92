import type { Random } from '../core/random.js';
import { sum } from '../statistics/summary.js';

const BATCH = 1024;

/** Draws an index in proportion to its weight, in constant time (Vose's alias method). */
export class WeightedSampler {
  private readonly keepChance: Float64Array;
  private readonly alias: Int32Array;

  /** The weights are zero or more, and not all zero. */
  constructor(weights: ArrayLike<number>) {
    const count = weights.length;
    const total = sum(weights);
    const keepChance = new Float64Array(count);
    const alias = new Int32Array(count);
    const light: number[] = [];
    const heavy: number[] = [];
    for (let index = 0; index < count; index++) {
      keepChance[index] = (weights[index] / total) * count;
      alias[index] = index;
      (keepChance[index] < 1 ? light : heavy).push(index);
    }
    while (light.length > 0 && heavy.length > 0) {
      const taker = light.pop() as number;
      const giver = heavy[heavy.length - 1];
      alias[taker] = giver;
      keepChance[giver] -= 1 - keepChance[taker];
      if (keepChance[giver] < 1) light.push(heavy.pop() as number);
    }
    this.keepChance = keepChance;
    this.alias = alias;
  }

  draw(random: Random): number {
    return this.indexAt(random.uniform());
  }

  /** The same as `count` draws. In batches, the waits for a large table's memory overlap. */
  drawMany(random: Random, count: number): Int32Array {
    const drawn = new Int32Array(count);
    const uniforms = new Float64Array(Math.min(count, BATCH));
    for (let start = 0; start < count; start += BATCH) {
      const length = Math.min(BATCH, count - start);
      for (let i = 0; i < length; i++) uniforms[i] = random.uniform();
      for (let i = 0; i < length; i++) drawn[start + i] = this.indexAt(uniforms[i]);
    }
    return drawn;
  }

  private indexAt(uniform: number): number {
    const spot = uniform * this.alias.length;
    const index = spot | 0;
    const alias = this.alias[index];
    // Arithmetic in place of a branch, which the processor could not predict.
    return alias + ((index - alias) & -Number(spot - index < this.keepChance[index]));
  }
}
