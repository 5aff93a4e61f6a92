import { on } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import { Unpacker } from '../bytes/unpack.js';
import { growableSharedBuffer, sharedArray } from '../columns/memory.js';
import { fileChunks } from '../file-chunks.js';
import { FileSeries, type SeriesPart } from '../file-series.js';
import type { ReadLimits } from '../limits.js';
import type { ReaderOptions } from '../options.js';
import { copiedTo } from '../requests/log-part.js';
import { RequestLog } from '../requests/request-log.js';
import type { TimeOrigin } from '../text/times.js';
import type { Share, Stretch } from './shares.js';

export interface ShareTask extends Share {
  /** Which of the helper's memories to answer in. That writes over the last share in the same one. */
  readonly slot: number;
  readonly options: ReaderOptions;
  readonly limits: ReadLimits;
  readonly origin: TimeOrigin;
  readonly sampleRate: number;
}

export interface ReadShare extends SeriesPart {
  readonly unpackedBytes: number;
}

/**
 * A share's names are left for the first thread to look up, so that no name is looked up twice.
 * Only a large file that cannot be cut has more than these 64 MB, and its helper numbers those.
 */
const WAITING_WORDS = 1 << 24;

interface Slot {
  readonly columns: SharedArrayBuffer;
  readonly names: Int32Array;
}

/** Answers each task that comes to a port with its share. */
export class ShareReader {
  private readonly tasks: AsyncIterator<ShareTask[]>;
  private readonly slots: Slot[] = [];
  /** A task that turned out to be of another file. */
  private putOff?: ShareTask;

  constructor(
    private readonly port: MessagePort,
    private readonly waitingWords = WAITING_WORDS,
  ) {
    this.tasks = on(port, 'message');
  }

  /** Ends only by failing. */
  async run(): Promise<never> {
    for (;;) {
      const task = this.putOff ?? (await this.nextTask());
      this.putOff = undefined;
      const series = new FileSeries('requests', task.options, task.limits);
      const log = new RequestLog(series, { ...task.origin });
      log.begin(task.sampleRate, this.slotOf(task).names);
      series.earlier = log;
      const unpacker = new Unpacker(task.limits);
      const [first] = task.stretches;
      if (first.headEnd) {
        const chunks = this.chunksInside(task, series, log);
        await series.addAll([{ name: first.name, chunks }], unpacker);
        if (!this.putOff) throw new Error('the file was not read to the end of its share');
      } else {
        const files = task.stretches.map((file) => ({ ...file, chunks: fileChunks(file) }));
        await series.addAll(files, unpacker);
        this.answer({ ...series.take(), unpackedBytes: unpacker.unpackedBytes });
      }
    }
  }

  /**
   * A file's head, and then its shares for as long as they are asked for. The head is read and
   * forgotten, so that a share is understood just as if all the lines before it had been read.
   * It fails where that may not hold.
   */
  private async *chunksInside(
    task: ShareTask,
    series: FileSeries,
    log: RequestLog,
  ): AsyncGenerator<Uint8Array> {
    const take = (): SeriesPart => {
      if (!series.isAtCleanCut) throw new Error('the file cannot be read in parts');
      return series.take();
    };
    const [file] = task.stretches;
    yield* fileChunks(file, 0, file.headEnd);
    take();
    for (; isInSameFile(task.stretches[0], file); task = await this.nextTask()) {
      const [{ start, end }] = task.stretches;
      const { columns, names } = this.slotOf(task);
      log.begin(task.sampleRate, names);
      yield* fileChunks(file, start, end);
      const part = take();
      this.answer({ ...part, log: copiedTo(columns, part.log), unpackedBytes: 0 });
    }
    this.putOff = task;
  }

  private slotOf({ slot }: ShareTask): Slot {
    return (this.slots[slot] ??= {
      columns: growableSharedBuffer(),
      names: sharedArray(Int32Array, this.waitingWords),
    });
  }

  private async nextTask(): Promise<ShareTask> {
    const [task] = (await this.tasks.next()).value as ShareTask[];
    return task;
  }

  private answer(share: ReadShare): void {
    this.port.postMessage(share);
  }
}

function isInSameFile(one: Stretch, other: Stretch): boolean {
  return one.path === other.path && one.name === other.name && one.headEnd === other.headEnd;
}
