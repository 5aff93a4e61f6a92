import { on } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import { Unpacker } from '../bytes/unpack.js';
import { growableSharedBuffer } from '../columns/memory.js';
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

/** Answers each task that comes to a port with its share. All must be of one log. */
export class ShareReader {
  private readonly tasks: AsyncIterator<ShareTask[]>;
  private readonly slots: SharedArrayBuffer[] = [];
  /** Its names pass from share to share, so that each name is merged only once. */
  private log?: RequestLog;
  private waiting?: ShareTask;

  constructor(private readonly port: MessagePort) {
    this.tasks = on(port, 'message');
  }

  /** Ends only by failing. */
  async run(): Promise<never> {
    for (;;) {
      const task = this.waiting ?? (await this.nextTask());
      this.waiting = undefined;
      const series = new FileSeries('requests', task.options, task.limits);
      const log = new RequestLog(series, { ...task.origin });
      log.follow(this.log ?? log, task.sampleRate);
      series.earlier = this.log = log;
      const unpacker = new Unpacker(task.limits);
      const [first] = task.stretches;
      if (first.headEnd) {
        const chunks = this.chunksInside(task, series, log);
        await series.addAll([{ name: first.name, chunks }], unpacker);
        if (!this.waiting) throw new Error('the file was not read to the end of its share');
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
      log.follow(log, task.sampleRate);
      yield* fileChunks(file, start, end);
      const part = take();
      const memory = (this.slots[task.slot] ??= growableSharedBuffer());
      this.answer({ ...part, log: copiedTo(memory, part.log), unpackedBytes: 0 });
    }
    this.waiting = task;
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
