/// <reference lib="es2024.sharedmemory" />

type ArrayType<View> = { new (buffer: ArrayBufferLike): View; readonly BYTES_PER_ELEMENT: number };

/** An array that threads can share. */
export function sharedArray<View>(Type: ArrayType<View>, length: number): View {
  return new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));
}

/**
 * Zeros for a table that reads a place before it writes there. A page that is first read must be
 * replaced when it is written, which interrupts every other thread; so each is written at once.
 */
export function emptyTable(length: number): Int32Array<ArrayBuffer> {
  return new Int32Array(length).fill(0);
}

/** An empty buffer that threads can share, and that grows in place to Node's most of 4 GiB. */
export function growableSharedBuffer(): SharedArrayBuffer {
  return new SharedArrayBuffer(0, { maxByteLength: 2 ** 32 });
}

/** Grows a buffer to at least `bytes`. Room that is not written costs nothing, so it is doubled. */
export function withRoomFor(memory: SharedArrayBuffer, bytes: number): SharedArrayBuffer {
  if (bytes > memory.byteLength) memory.grow(Math.min(2 * bytes, memory.maxByteLength));
  return memory;
}

/** Copies as many bytes as both hold. */
export function copyBytes(from: ArrayBufferView, to: ArrayBufferView): void {
  Buffer.from(from.buffer, from.byteOffset, from.byteLength).copy(
    Buffer.from(to.buffer, to.byteOffset, to.byteLength),
  );
}
