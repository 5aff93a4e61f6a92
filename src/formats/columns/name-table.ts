import { LimitError } from '../../engine/core/input-error.js';
import { mixBits } from '../../engine/core/random.js';
import type { NumberColumn } from '../../engine/core/trace.js';
import { PADDING, Span } from '../bytes/span.js';
import type { ColumnBuilder } from './column-builder.js';
import { copyBytes, elasticBuffer, sharedArray } from './memory.js';

/** The most that one typed array holds. */
const MAX_STORE_BYTES = 2 ** 32 - 2 ** 16;
/** An entry of the store is its number, its length in bytes, and its name padded to whole words. */
const HEADER_WORDS = 2;
/** Room after the last entry, so that touching the end of one never reads past the store. */
const SPARE_WORDS = 32;
const RELEASED_AT_ONCE = 1 << 18;

export interface Names {
  readonly nameBytes: Uint8Array;
  readonly nameEnds: NumberColumn;
}

/** Each batch of names is small enough to stay in the processor's cache. */
const BATCH_NAMES = 128;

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
  /** Open addressing. A slot is a hash and the place of an entry; place 0 means empty. */
  private slots = new Int32Array(2 * 1024);
  private readonly memory = elasticBuffer(1 << 16, MAX_STORE_BYTES);
  private store = new Int32Array(this.memory, 0, this.memory.byteLength / 4);
  private usedWords = 1;
  private nameBytes = 0;
  /** Names that wait for their numbers: entries as in the store, but with a hash for the number. */
  private batch = new Int32Array(1 << 12);
  private batchWords = 0;
  private batchNames = 0;
  private readonly places = new Int32Array(BATCH_NAMES);

  get storedBytes(): number {
    return 4 * this.usedWords;
  }

  numberOf(name: Span): number {
    this.stage(name);
    this.batchWords = 0;
    return this.resolve(0);
  }

  /** As `numberOf`, with the number pushed to `column` by the next `flush` at the latest. */
  enqueue(name: Span, column: ColumnBuilder): void {
    this.stage(name);
    if (++this.batchNames === BATCH_NAMES) this.flush(column);
  }

  /**
   * A look-up waits twice for main memory: for its slot, and for its entry. The first two loops only
   * touch those for the whole batch, so that the waits overlap.
   */
  flush(column: ColumnBuilder): void {
    const { batch, batchWords, batchNames, slots, store, places } = this;
    const mask = slots.length - 2;
    for (let at = 0, name = 0; at < batchWords; at += wordsFor(batch[at + 1])) {
      places[name++] = slots[((batch[at] << 1) & mask) + 1];
    }
    const reach = Math.min(HEADER_WORDS + (batch[1] >> 2), SPARE_WORDS);
    for (let name = 0; name < batchNames; name++) {
      places[name] = store[places[name]] ^ store[places[name] + reach];
    }
    for (let at = 0; at < batchWords; at += wordsFor(batch[at + 1])) column.push(this.resolve(at));
    this.batchWords = 0;
    this.batchNames = 0;
  }

  /** The names end to end. This uses the table up. */
  finish(): Names {
    const { store } = this;
    const nameEnds = sharedArray(Uint32Array, this.count);
    const nameBytes = sharedArray(Uint8Array, this.nameBytes + PADDING).subarray(0, this.nameBytes);
    for (let place = 1, number = 0, end = 0; number < this.count; number++) {
      nameEnds[number] = end += store[place + 1];
      place += wordsFor(store[place + 1]);
    }
    // From the last name back, so that the store can shrink as fast as the copy grows.
    let part = new Uint8Array(4 * RELEASED_AT_ONCE);
    for (let number = this.count - 1, end = this.usedWords; number >= 0;) {
      const last = number;
      let start = end;
      while (number >= 0 && end - start < RELEASED_AT_ONCE) {
        start -= wordsFor(lengthOf(nameEnds, number--));
      }
      if (part.length < 4 * (end - start)) part = new Uint8Array(8 * (end - start));
      copyBytes(new Uint8Array(this.memory, 4 * start, 4 * (end - start)), part);
      const length = closeUp(part, last - number);
      copyBytes(part.subarray(0, length), nameBytes.subarray(nameEnds[last] - length));
      this.memory.resize(4 * (end = start));
    }
    return { nameBytes, nameEnds };
  }

  private stage(name: Span): void {
    const { view, start, end } = name;
    const entry = this.batchWords;
    this.batchWords += wordsFor(end - start);
    if (this.batchWords >= this.batch.length) {
      const larger = new Int32Array(2 * this.batchWords);
      larger.set(this.batch);
      this.batch = larger;
    }
    const { batch } = this;
    let hash = end - start;
    let word = entry + HEADER_WORDS;
    for (let at = start; at + 4 <= end; at += 4) {
      hash = mixWord(hash, (batch[word++] = view.getInt32(at, true)));
    }
    batch[entry] = mixBits(hash ^ (batch[word] = tailOf(name)));
    batch[entry + 1] = end - start;
  }

  private resolve(entry: number): number {
    const { slots, store, batch } = this;
    const hash = batch[entry];
    const words = wordsFor(batch[entry + 1]);
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const place = slots[slot + 1];
      let word = 1;
      while (word < words && store[place + word] === batch[entry + word]) word++;
      if (word === words) return store[place];
    }
    slots[slot] = hash;
    slots[slot + 1] = this.keep(entry, words);
    if (8 * ++this.count > 3 * slots.length) this.rehash();
    return this.count - 1;
  }

  private keep(entry: number, words: number): number {
    const place = this.usedWords;
    this.usedWords += words;
    if (this.usedWords + SPARE_WORDS > this.store.length) this.enlarge();
    const { store, batch } = this;
    store[place] = this.count;
    for (let word = 1; word < words; word++) store[place + word] = batch[entry + word];
    this.nameBytes += batch[entry + 1];
    return place;
  }

  private enlarge(): void {
    if (4 * (this.usedWords + SPARE_WORDS) > MAX_STORE_BYTES) {
      throw LimitError.at('', 'the names of the objects pass 4 GB; give sample or dropQuery');
    }
    this.memory.resize(Math.min(MAX_STORE_BYTES, 8 * this.usedWords));
    this.store = new Int32Array(this.memory, 0, this.memory.byteLength / 4);
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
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
    span.end = nameEnds[number];
    span.start = span.end - lengthOf(nameEnds, number);
    return span;
  };
}

function wordsFor(length: number): number {
  return HEADER_WORDS + ((length + 3) >> 2);
}

/** Moves the names of some entries to the front, without headers or padding. Returns their length. */
function closeUp(entries: Uint8Array, count: number): number {
  const view = new DataView(entries.buffer);
  const words = new Int32Array(entries.buffer);
  let to = 0;
  for (let place = 0; count > 0; count--) {
    const length = words[place + 1];
    const next = place + wordsFor(length);
    for (let word = place + HEADER_WORDS, at = to; word < next; word++, at += 4) {
      view.setInt32(at, words[word], true);
    }
    to += length;
    place = next;
  }
  return to;
}

function lengthOf(ends: NumberColumn, number: number): number {
  return ends[number] - (number === 0 ? 0 : ends[number - 1]);
}
