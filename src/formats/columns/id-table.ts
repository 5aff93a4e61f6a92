import { mixBits } from '../../engine/core/random.js';
import { type Span, ZERO } from '../bytes/span.js';
import { emptyTable, sharedArray } from './memory.js';
import type { Names } from './name-table.js';

/** A slot is an id's low and high words, and its number plus one; 0 there means empty. */
const SLOT_WORDS = 3;
const MAX_DIGITS = 20;
const BILLION = 1e9;

/** Drawn afresh, so that no pattern of ids can crowd one slot. The numbers do not depend on it. */
const SALT = (Math.random() * 2 ** 32) | 0;

function hashId(low: number, high: number): number {
  return mixBits(low + mixBits(high ^ SALT));
}

/** Numbers 64-bit ids from 0 in the order first met. */
export class IdTable {
  count = 0;
  private slots = new Int32Array(SLOT_WORDS * 1024);
  private mask = 1023;
  /** Kept so that the compiler cannot drop the reads. */
  private touched = 0;

  /** Reads an id's slot ahead of time. Done for many ids at once, the waits for memory overlap. */
  touch(low: number, high: number): void {
    this.touched ^= this.slots[SLOT_WORDS * (hashId(low, high) & this.mask) + 1];
  }

  numberOf(low: number, high: number): number {
    const { slots } = this;
    const at = this.slotOf(low, high);
    if (slots[at + 2] !== 0) return slots[at + 2] - 1;
    slots[at] = low;
    slots[at + 1] = high;
    slots[at + 2] = ++this.count;
    if (4 * this.count > 3 * this.mask) this.rehash();
    return this.count - 1;
  }

  /** The ids in decimal, end to end. */
  finish(digits: Span): Names {
    const { slots } = this;
    const nameEnds = sharedArray(Uint32Array, this.count);
    const ids = new Int32Array(2 * this.count);
    for (let at = 0; at < slots.length; at += SLOT_WORDS) {
      if (slots[at + 2] === 0) continue;
      ids[2 * slots[at + 2] - 2] = slots[at];
      ids[2 * slots[at + 2] - 1] = slots[at + 1];
    }
    // The pages of the room that is not used are never touched.
    const room = sharedArray(Uint8Array, MAX_DIGITS * this.count);
    let length = 0;
    for (let number = 0; number < this.count; number++) {
      const { bytes, start, end } = writeDecimal(ids[2 * number], ids[2 * number + 1], digits);
      for (let at = start; at < end; at++) room[length++] = bytes[at];
      nameEnds[number] = length;
    }
    const nameBytes = room.subarray(0, length);
    return { nameBytes, nameEnds };
  }

  private slotOf(low: number, high: number): number {
    const { slots, mask } = this;
    for (let slot = hashId(low, high) & mask; ; slot = (slot + 1) & mask) {
      const at = SLOT_WORDS * slot;
      if (slots[at + 2] === 0 || (slots[at] === low && slots[at + 1] === high)) return at;
    }
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = emptyTable(2 * old.length));
    this.mask = 2 * this.mask + 1;
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from + 2] === 0) continue;
      const at = this.slotOf(old[from], old[from + 1]);
      for (let word = 0; word < SLOT_WORDS; word++) slots[at + word] = old[from + word];
    }
  }
}

/** Writes an unsigned 64-bit number in decimal, nine digits at a time, without a BigInt. */
export function writeDecimal(low: number, high: number, into: Span): Span {
  const { bytes } = into;
  let at = (into.end = MAX_DIGITS);
  low >>>= 0;
  high >>>= 0;
  for (let more = true; more;) {
    // Long division in 16-bit steps, so that no partial value passes 2^53.
    const upper = (high - Math.floor(high / BILLION) * BILLION) * 0x10000 + (low >>> 16);
    const upperQuotient = Math.floor(upper / BILLION);
    const lower = (upper - upperQuotient * BILLION) * 0x10000 + (low & 0xffff);
    const lowerQuotient = Math.floor(lower / BILLION);
    let group = (lower - lowerQuotient * BILLION) | 0;
    high = Math.floor(high / BILLION);
    low = upperQuotient * 0x10000 + lowerQuotient;
    more = high > 0 || low > 0;
    for (let digit = 0; digit < 9 && (more || group > 0 || digit === 0); digit++) {
      bytes[--at] = ZERO + (group % 10);
      group = (group / 10) | 0;
    }
  }
  into.start = at;
  return into;
}
