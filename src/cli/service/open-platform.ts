import { Database } from '../../platform/database/database.js';
import { migrate } from '../../platform/database/migrate.js';
import type { Platform } from '../../platform/platform.module.js';
import { Queues } from '../../platform/queue/queues.js';
import type { Lifecycle } from './lifecycle.js';

/** Migrates the database, and connects to it and to the queue. */
export async function openPlatform(lifecycle: Lifecycle, address: () => string): Promise<Platform> {
  const { settings, log } = lifecycle;
  const schema = await migrate({ url: address(), silenceMs: settings.silenceMs });
  const database = new Database({ address, schema, silenceMs: settings.silenceMs }, log);
  lifecycle.onStop('the database client', () => database.$disconnect());
  const queues = await Queues.open(settings, address, log);
  lifecycle.onStop('the queue', () => queues.close());
  await queues.check(10_000);
  return { settings, log, database, queues };
}
