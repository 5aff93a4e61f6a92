import { Injectable } from '@nestjs/common';
import { pastLimit } from '../formats/limits.js';
import { asJson, Database, type Prisma, type Transaction } from '../platform/database/database.js';
import { Settings } from '../platform/settings.js';
import { ThreadPool } from '../platform/threads/thread-pool.js';
import { Thread } from '../platform/threads/thread.js';
import { Quotas } from '../teams/quotas.js';
import { PRIVATE_FIELDS, type Trace, type UploadQuery } from './trace.types.js';
import type { UploadThreadMethods } from './upload.thread.js';
import type { UploadedFile } from './uploaded-file.js';

const ENTRY = new URL('./upload.thread.js', import.meta.url);
const UPLOADS_AT_ONCE = 4;
const STORE_TIMEOUT_MS = 3_600_000;

/** Parses an upload in a thread, and stores it in one transaction, so a failure leaves nothing. */
@Injectable()
export class TraceUploads {
  private readonly threads = new ThreadPool(
    UPLOADS_AT_ONCE,
    () => new Thread<UploadThreadMethods>(ENTRY, { stdin: true }),
  );

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly quotas: Quotas,
  ) {}

  async receive(teamId: string, query: UploadQuery, file: UploadedFile): Promise<Trace> {
    const { name, kind, ...options } = query;
    const limits = this.settings.readLimits;
    if (file.announcedBytes > limits.uploadBytes) throw pastLimit(limits, 'uploadBytes');
    await this.quotas.reserve(this.database, teamId, { storedBytes: 1 });

    const parseAndStore = async (thread: Thread<UploadThreadMethods>): Promise<Trace> => {
      try {
        file.content.pipe(thread.stdin);
        const parsed = await thread.call(
          'parse',
          { kind, options, limits, formType: file.formType },
          { signal: file.signal },
        );
        const [summary, layout] = [parsed.summary, parsed.layout].map(asJson);
        return await this.store(thread, {
          teamId,
          name,
          kind,
          options,
          format: parsed.format,
          summary,
          layout,
        });
      } finally {
        thread.stop();
      }
    };
    return this.threads.use(parseAndStore, { teamId, signal: file.signal });
  }

  private store(
    thread: Thread<UploadThreadMethods>,
    fields: Omit<Prisma.TraceUncheckedCreateInput, 'storedBytes'>,
  ): Promise<Trace> {
    const store = async (transaction: Transaction): Promise<Trace> => {
      const { id } = await transaction.trace.create({ data: { ...fields, storedBytes: 0 } });
      let storedBytes = 0;
      let chunk = await thread.call('nextChunk', undefined);
      while (chunk) {
        storedBytes += chunk.data.length;
        [chunk] = await Promise.all([
          thread.call('nextChunk', undefined),
          transaction.$executeRaw`
            INSERT INTO "TraceChunk" ("traceId", "column", "index", "data")
            VALUES (${id}::uuid, ${chunk.column}, ${chunk.index}, ${chunk.data})`,
        ]);
      }
      await this.quotas.reserve(transaction, fields.teamId, { storedBytes });
      return transaction.trace.update({
        where: { id },
        data: { storedBytes },
        omit: PRIVATE_FIELDS,
      });
    };
    return this.database.$transaction(store, { timeout: STORE_TIMEOUT_MS });
  }
}
