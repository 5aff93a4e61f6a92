/** Four children to a node make the heap half as deep, and they lie side by side in memory. */
const CHILDREN = 4;

/** A min-heap of dense ids, any of which can be re-keyed or removed. Equal keys go oldest first. */
export class IndexedHeap {
  private readonly ids: Int32Array;
  /** The key of node n at 2n, and when it was set at 2n + 1. */
  private readonly ranks: Float64Array;
  /** Node + 1, so that fresh memory means absent. */
  private readonly nodeById: Int32Array;
  private count = 0;
  private updates = 0;

  constructor(idCount: number) {
    this.ids = new Int32Array(idCount);
    this.ranks = new Float64Array(2 * idCount);
    this.nodeById = new Int32Array(idCount);
  }

  get size(): number {
    return this.count;
  }

  has(id: number): boolean {
    return this.nodeById[id] !== 0;
  }

  keyOf(id: number): number {
    return this.ranks[2 * (this.nodeById[id] - 1)];
  }

  /** The id with the least key. The heap must not be empty. */
  peek(): number {
    return this.ids[0];
  }

  /** Inserts `id`, or changes its key. Either way it becomes the newest among equal keys. */
  set(id: number, key: number): void {
    const node = this.has(id) ? this.nodeById[id] - 1 : this.count++;
    this.ids[node] = id;
    this.ranks[2 * node] = key;
    this.ranks[2 * node + 1] = this.updates++;
    this.settle(node, node);
  }

  pop(): number {
    const id = this.ids[0];
    this.remove(id);
    return id;
  }

  remove(id: number): void {
    const node = this.nodeById[id] - 1;
    const last = --this.count;
    this.nodeById[id] = 0;
    if (node !== last) this.settle(last, node);
  }

  /** Lifts the entry out of `source`, moves the `hole` up or down to where it belongs, and fills it. */
  private settle(source: number, hole: number): void {
    const { ranks, count } = this;
    const id = this.ids[source];
    const key = ranks[2 * source];
    const age = ranks[2 * source + 1];
    while (hole > 0) {
      const parent = ((hole - 1) / CHILDREN) | 0;
      if (precedes(ranks, parent, key, age)) break;
      this.copy(parent, hole);
      hole = parent;
    }
    for (let first = CHILDREN * hole + 1; first < count; first = CHILDREN * hole + 1) {
      const end = Math.min(first + CHILDREN, count);
      let least = first;
      for (let child = first + 1; child < end; child++) {
        if (precedes(ranks, child, ranks[2 * least], ranks[2 * least + 1])) least = child;
      }
      if (!precedes(ranks, least, key, age)) break;
      this.copy(least, hole);
      hole = least;
    }
    this.ids[hole] = id;
    ranks[2 * hole] = key;
    ranks[2 * hole + 1] = age;
    this.nodeById[id] = hole + 1;
  }

  private copy(from: number, to: number): void {
    const { ids, ranks } = this;
    ids[to] = ids[from];
    ranks[2 * to] = ranks[2 * from];
    ranks[2 * to + 1] = ranks[2 * from + 1];
    this.nodeById[ids[to]] = to + 1;
  }
}

function precedes(ranks: Float64Array, node: number, key: number, age: number): boolean {
  return ranks[2 * node] < key || (ranks[2 * node] === key && ranks[2 * node + 1] < age);
}
