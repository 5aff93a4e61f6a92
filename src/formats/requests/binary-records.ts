import { Span } from '../bytes/span.js';
import { IdTable, writeDecimal } from '../columns/id-table.js';
import { hashName } from '../columns/name-table.js';
import type { Gathering, Reading } from '../format.js';
import { cutShort } from '../report.js';
import { optionScale } from '../text/header.js';
import type { ReadContext, TraceInput } from '../trace-input.js';
import { RequestBuilder } from './request-builder.js';

const BATCH_RECORDS = 256;
const [ID_LOW, ID_HIGH, SIZE, SIZE_HIGH] = [4, 8, 12, 16];
/** A size of 2^53 or more, or below zero, has a high word of at least this. */
const UNSAFE_HIGH_WORD = 2 ** 21;

/** Little-endian records that start with a u32 time, a u64 id and a size. */
export interface RecordShape {
  readonly bytes: number;
  /** Whether the size is an i64, and not a u32. */
  readonly hasWideSize?: boolean;
}

/** The requests of libCacheSim's binary formats, from one file or several. */
export class BinaryRecords implements Gathering {
  private readonly ids = new IdTable();
  private readonly builder: RequestBuilder;
  private readonly digits = new Span();

  private constructor(private readonly context: ReadContext) {
    optionScale(context.options, 'bytes', 1);
    this.builder = new RequestBuilder(context);
  }

  /** Those that earlier files began, or new ones. */
  static of(context: ReadContext): BinaryRecords {
    return context.earlier instanceof BinaryRecords ? context.earlier : new BinaryRecords(context);
  }

  /** Reads to the end of the file, and returns how many records that was. */
  async read({ content }: TraceInput, shape: RecordShape): Promise<number> {
    let records = 0;
    for (;;) {
      const chunk = await content.takeUpTo(Infinity);
      const spare = chunk.length % shape.bytes;
      if (chunk.length === 0) return records;
      records += this.add(chunk.subarray(0, chunk.length - spare), shape);
      if (spare === 0) continue;
      const record = Buffer.alloc(shape.bytes);
      record.set(chunk.subarray(-spare));
      for (let held = spare; held < shape.bytes;) {
        const more = await content.takeUpTo(shape.bytes - held);
        if (more.length === 0) {
          throw cutShort(`record ${records + 1}`, `it has ${held} of its ${shape.bytes} bytes`);
        }
        record.set(more, held);
        held += more.length;
      }
      records += this.add(record, shape);
    }
  }

  finish(): Reading {
    const { ids, builder, digits } = this;
    return builder.finish({ count: ids.count, finish: () => ids.finish(digits) });
  }

  private add(bytes: Uint8Array, shape: RecordShape): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const batchBytes = BATCH_RECORDS * shape.bytes;
    for (let start = 0; start < bytes.length; start += batchBytes) {
      this.addBatch(view, start, Math.min(bytes.length, start + batchBytes), shape);
    }
    const records = bytes.length / shape.bytes;
    this.context.report.soundRows += records;
    return records;
  }

  private addBatch(view: DataView, start: number, end: number, shape: RecordShape): void {
    const { ids, builder, digits } = this;
    const { bytes: step, hasWideSize = false } = shape;
    const isSampled = builder.sampleRate < 1;
    for (let at = start; at < end; at += step) {
      ids.touch(view.getInt32(at + ID_LOW, true), view.getInt32(at + ID_HIGH, true));
    }
    for (let at = start; at < end; at += step) {
      const low = view.getInt32(at + ID_LOW, true);
      const high = view.getInt32(at + ID_HIGH, true);
      const size = hasWideSize ? wideSize(view, at) : view.getUint32(at + SIZE, true);
      if (size === 0) this.context.report.skip('size');
      // By the id in decimal, so that the sample is the same as from a CSV of this log.
      else if (!isSampled || builder.samples(hashName(writeDecimal(low, high, digits)), size)) {
        builder.add(view.getUint32(at, true), size);
        builder.objects.push(ids.numberOf(low, high));
      }
    }
  }
}

/** 0 for what is no size. */
function wideSize(view: DataView, record: number): number {
  const high = view.getUint32(record + SIZE_HIGH, true);
  return high < UNSAFE_HIGH_WORD ? high * 2 ** 32 + view.getUint32(record + SIZE, true) : 0;
}
