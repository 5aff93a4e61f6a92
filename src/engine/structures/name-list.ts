import { mixBits } from '../core/random.js';

const FNV_PRIME = 0x01000193;

/** Numbers names from 0 in the order first met. A Map holds too few of them. */
export class NameList {
  count = 0;
  private bytes = new Uint8Array(1024);
  /** Where each name starts, and after the last where it ends. */
  private starts = new Uint32Array(64);
  private hashes = new Int32Array(64);
  /** Open addressing: a name's number plus one, or 0. */
  private slots = new Int32Array(128);

  /** The name is the first `length` bytes. */
  numberOf(name: Uint8Array, length: number): number {
    let hash = 0;
    for (let at = 0; at < length; at++) hash = Math.imul(hash ^ name[at], FNV_PRIME);
    hash = mixBits(hash) | 0;
    const { slots, hashes } = this;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const number = slots[slot] - 1;
      if (hashes[number] === hash && this.isName(number, name, length)) return number;
    }
    const start = this.starts[this.count];
    if (start + length > this.bytes.length) {
      this.bytes = copied(this.bytes, new Uint8Array(Math.min(2 * (start + length), 2 ** 32)));
    }
    this.bytes.set(name.subarray(0, length), start);
    hashes[this.count] = hash;
    slots[slot] = ++this.count;
    this.starts[this.count] = start + length;
    if (this.count + 1 === hashes.length) this.enlarge();
    return this.count - 1;
  }

  /** The names end to end, in memory that threads can share. */
  finish(): { nameBytes: Uint8Array; nameEnds: Uint32Array } {
    const { count, starts } = this;
    const bytes = this.bytes.subarray(0, starts[count]);
    const ends = starts.subarray(1, count + 1);
    return {
      nameBytes: copied(bytes, new Uint8Array(new SharedArrayBuffer(bytes.byteLength))),
      nameEnds: copied(ends, new Uint32Array(new SharedArrayBuffer(ends.byteLength))),
    };
  }

  private isName(number: number, name: Uint8Array, length: number): boolean {
    const { bytes, starts } = this;
    const start = starts[number];
    if (starts[number + 1] - start !== length) return false;
    for (let at = 0; at < length; at++) if (bytes[start + at] !== name[at]) return false;
    return true;
  }

  private enlarge(): void {
    const capacity = 2 * this.hashes.length;
    this.starts = copied(this.starts, new Uint32Array(capacity));
    this.hashes = copied(this.hashes, new Int32Array(capacity));
    const slots = (this.slots = new Int32Array(2 * capacity));
    for (let number = 0; number < this.count; number++) {
      let slot = this.hashes[number] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = number + 1;
    }
  }
}

function copied<View extends Uint8Array | Uint32Array | Int32Array>(
  from: ArrayLike<number>,
  to: View,
): View {
  to.set(from);
  return to;
}
