import { LimitError } from '../../engine/core/input-error.js';
import { mixBits } from '../../engine/core/random.js';
import type { NumberColumn } from '../../engine/core/trace.js';
import { PADDING, Span } from '../bytes/span.js';
import type { ColumnBuilder } from './column-builder.js';
import { emptyTable, growableSharedBuffer, withRoomFor } from './memory.js';

/** The most that one typed array holds. */
const MAX_STORE_BYTES = 2 ** 32 - 2 ** 16;
/** An entry of a batch is a name's hash, its length in bytes, and the name padded to whole words. */
const HEADER_WORDS = 2;
/** About what a name takes besides its bytes. */
const NAME_OVERHEAD = 10;

export interface Names {
  readonly nameBytes: Uint8Array;
  readonly nameEnds: NumberColumn;
}

/** Names are looked up in runs that are small enough to stay in the processor's cache. */
const RUN_NAMES = 128;
const BATCH_WORDS = 1 << 12;

/** The bytes of a name's last word that belong to it. */
function tailOf({ view, start, end }: Span): number {
  const spare = (end - start) & 3;
  return view.getInt32(end - spare, true) & ((1 << (8 * spare)) - 1);
}

function mixWord(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Sampling rests on this hash, so a change to it would change which objects are kept. */
export function hashName(name: Span): number {
  const { view, start, end } = name;
  let hash = end - start;
  for (let at = start; at + 4 <= end; at += 4) hash = mixWord(hash, view.getInt32(at, true));
  return mixBits(hash ^ tailOf(name));
}

/**
 * Numbers names from 0 in the order first met. A Map would need a string for each row, and holds
 * at most 2^24 keys.
 */
export class NameTable {
  count = 0;
  /** Open addressing. A slot is a hash and a number plus one; 0 there means empty. */
  private slots = new Int32Array(2 * 1024);
  /** The names end to end, as a trace has them, in memory that threads can share. */
  private store = new DataView(withRoomFor(growableSharedBuffer(), PADDING), 0, PADDING);
  /** Where each name starts, and then where the last one ends. */
  private bounds = new Uint32Array(withRoomFor(growableSharedBuffer(), 8), 0, 2);
  private batchWords = 0;
  private readonly touched = new Uint32Array(RUN_NAMES);

  /** Names wait for their numbers in `batch`, until it is full. */
  constructor(private batch: Int32Array = new Int32Array(BATCH_WORDS)) {}

  /** The names that have no number yet, as `numberAll` takes them. */
  get waiting(): Int32Array {
    return this.batch.subarray(0, this.batchWords);
  }

  get storedBytes(): number {
    return this.bounds[this.count] + NAME_OVERHEAD * this.count;
  }

  numberOf(name: Span): number {
    this.stage(name);
    this.batchWords = 0;
    return this.resolve(this.batch, 0);
  }

  /** As `numberOf`, with the number pushed to `column` by the next `flush` at the latest. */
  enqueue(name: Span, column: ColumnBuilder): void {
    if (this.batchWords + wordsFor(name.length) >= this.batch.length) this.flush(column);
    this.stage(name);
  }

  flush(column: ColumnBuilder): void {
    this.numberAll(this.batch, column, this.batchWords);
    this.batchWords = 0;
  }

  /** Pushes the numbers of names that waited, in this table or in another. */
  numberAll(batch: Int32Array, column: ColumnBuilder, words = batch.length): void {
    for (let at = 0; at < words;) {
      for (const end = this.touchRun(batch, at, words); at < end; at += wordsFor(batch[at + 1])) {
        column.push(this.resolve(batch, at));
      }
    }
  }

  finish(): Names {
    const { store, bounds, count } = this;
    const nameBytes = new Uint8Array(store.buffer, 0, bounds[count]);
    return { nameBytes, nameEnds: bounds.subarray(1, count + 1) };
  }

  /**
   * A look-up waits for main memory three times: for its slot, its bounds and its bytes. This only
   * touches those for a run of names, so that the waits overlap. It returns where the run ends.
   */
  private touchRun(batch: Int32Array, start: number, words: number): number {
    const { slots, store, bounds, touched } = this;
    const mask = slots.length - 2;
    let [end, names] = [start, 0];
    for (; end < words && names < RUN_NAMES; end += wordsFor(batch[end + 1])) {
      touched[names++] = slots[((batch[end] << 1) & mask) + 1];
    }
    // Many names are not in their first slot.
    for (let at = start, name = 0; at < end; at += wordsFor(batch[at + 1])) {
      let slot = (batch[at] << 1) & mask;
      while (slots[slot] !== batch[at] && slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      touched[name++] = slots[slot + 1];
    }
    for (let name = 0; name < names; name++) touched[name] = bounds[touched[name]];
    const length = batch[start + 1];
    for (let name = 0; name < names; name++) {
      const last = touched[name];
      touched[name] = store.getInt8(last) ^ store.getInt8(Math.max(0, last - length));
    }
    return end;
  }

  private stage(name: Span): void {
    const { view, start, end } = name;
    const entry = this.batchWords;
    this.batchWords += wordsFor(end - start);
    // Only a name that is alone in the batch can be too long for it.
    if (this.batchWords >= this.batch.length) this.batch = new Int32Array(2 * this.batchWords);
    const { batch } = this;
    let hash = end - start;
    let word = entry + HEADER_WORDS;
    for (let at = start; at + 4 <= end; at += 4) {
      hash = mixWord(hash, (batch[word++] = view.getInt32(at, true)));
    }
    batch[entry] = mixBits(hash ^ (batch[word] = tailOf(name)));
    batch[entry + 1] = end - start;
  }

  private resolve(batch: Int32Array, entry: number): number {
    const { slots } = this;
    const hash = batch[entry];
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const number = slots[slot + 1] - 1;
      if (slots[slot] === hash && this.isNameOf(number, batch, entry)) return number;
    }
    this.keep(batch, entry);
    slots[slot] = hash;
    slots[slot + 1] = this.count;
    if (8 * this.count > 3 * slots.length) this.rehash();
    return this.count - 1;
  }

  private isNameOf(number: number, batch: Int32Array, entry: number): boolean {
    const { store, bounds } = this;
    const end = bounds[number + 1];
    let at = bounds[number];
    if (end - at !== batch[entry + 1]) return false;
    let word = entry + HEADER_WORDS;
    for (; at + 4 < end; at += 4) if (store.getInt32(at, true) !== batch[word++]) return false;
    return at === end || (store.getInt32(at, true) ^ batch[word]) << (8 * (at + 4 - end)) === 0;
  }

  private keep(batch: Int32Array, entry: number): void {
    const start = this.bounds[this.count++];
    const end = start + batch[entry + 1];
    if (end + PADDING > this.store.byteLength || this.count === this.bounds.length) {
      this.enlarge(end + PADDING);
    }
    const { store } = this;
    for (let at = start, word = entry + HEADER_WORDS; at < end; at += 4) {
      store.setInt32(at, batch[word++], true);
    }
    this.bounds[this.count] = end;
  }

  private enlarge(bytes: number): void {
    if (bytes > MAX_STORE_BYTES) {
      throw LimitError.at('', 'the names of the objects pass 4 GB; give sample or dropQuery');
    }
    const store = withRoomFor(this.store.buffer, bytes);
    const bounds = withRoomFor(this.bounds.buffer, 4 * (this.count + 1));
    this.store = new DataView(store, 0, Math.min(store.byteLength, MAX_STORE_BYTES));
    this.bounds = new Uint32Array(bounds, 0, bounds.byteLength / 4);
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = emptyTable(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

/** Gives each name that a `NameTable` finished with, in a span that the next call moves. */
export function nameReader({ nameBytes, nameEnds }: Names): (number: number) => Span {
  const span = Span.over(nameBytes);
  return (number) => {
    span.start = number === 0 ? 0 : nameEnds[number - 1];
    span.end = nameEnds[number];
    return span;
  };
}

function wordsFor(length: number): number {
  return HEADER_WORDS + ((length + 3) >> 2);
}
