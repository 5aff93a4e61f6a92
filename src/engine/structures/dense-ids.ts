import { mixBits } from '../core/random.js';

/** Numbers the keys that it is shown from 0, in memory that follows how many those are. */
export class DenseIds {
  count = 0;
  /** Open addressing: key + 1 at 2n, so that fresh memory means empty, and its id at 2n + 1. */
  private table = new Int32Array(64);

  /** The id of a key from 0 to 2^31 − 2. A new key takes the next. */
  idOf(key: number): number {
    const at = this.find(key + 1);
    if (this.table[at] !== 0) return this.table[at + 1];
    this.table[at] = key + 1;
    this.table[at + 1] = this.count++;
    if (this.count > 0.4 * this.table.length) this.grow();
    return this.count - 1;
  }

  private find(tag: number): number {
    const { table } = this;
    const mask = table.length - 2;
    let at = mixBits(tag) & mask;
    while (table[at] !== 0 && table[at] !== tag) at = (at + 2) & mask;
    return at;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      const to = this.find(old[from]);
      this.table[to] = old[from];
      this.table[to + 1] = old[from + 1];
    }
  }
}
