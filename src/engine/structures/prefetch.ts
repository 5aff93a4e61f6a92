/** Kept only so that the compiler cannot drop the reads of `prefetch`. */
const prefetched = new Int32Array(1);

/** Reading many entries in one tight loop lets the processor wait for all that memory at once. */
export function prefetch(byObject: Int32Array, objects: Int32Array): void {
  let read = 0;
  for (let row = 0; row < objects.length; row++) read ^= byObject[objects[row]];
  prefetched[0] ^= read;
}
