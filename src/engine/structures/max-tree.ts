/** A value for each index, and a search for the next that is large enough, in logarithmic time. */
export class MaxTree {
  /** Node n holds the greater of nodes 2n and 2n + 1, and the values are the last half. */
  private readonly nodes: Float64Array;
  private readonly firstLeaf: number;

  /** Every value starts at −Infinity. */
  constructor(readonly size: number) {
    this.firstLeaf = (2 ** Math.ceil(Math.log2(size + 1))) | 0;
    this.nodes = new Float64Array(2 * this.firstLeaf).fill(-Infinity);
  }

  set(index: number, value: number): void {
    const { nodes } = this;
    for (let node = this.firstLeaf + index; node > 0 && nodes[node] !== value; node >>= 1) {
      nodes[node] = value;
      value = Math.max(value, nodes[node ^ 1]);
    }
  }

  /** The first index from `from` on whose value is `bound` or more, or else `size`. */
  nextAtLeast(bound: number, from: number): number {
    const { nodes, firstLeaf } = this;
    let node = firstLeaf + from;
    while (nodes[node] < bound) {
      // On to the largest subtree that starts where this one ends.
      node++;
      node >>= 31 - Math.clz32(node & -node);
      if (node === 1) return this.size;
    }
    while (node < firstLeaf) node = 2 * node + Number(nodes[2 * node] < bound);
    return node - firstLeaf;
  }
}
