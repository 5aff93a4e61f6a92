import { NestFactory } from '@nestjs/core';
import { InputError } from '../../engine/core/input-error.js';
import { followEmbeddedPostgres } from '../../platform/database/embedded-postgres.js';
import { serveProbes } from '../../platform/health.js';
import { PlatformModule } from '../../platform/platform.module.js';
import { BatchWorker } from '../../worker/batch-worker.js';
import { WorkerModule } from '../../worker/worker.module.js';
import type { Lifecycle } from './lifecycle.js';
import { openPlatform } from './open-platform.js';

export async function startWorker(
  lifecycle: Lifecycle,
  { healthPort }: { healthPort?: number },
): Promise<void> {
  const { settings, log } = lifecycle;
  const { databaseUrl, dataDir } = settings;
  const address = databaseUrl ? () => databaseUrl : await followEmbeddedPostgres(dataDir);
  if (!address) {
    throw InputError.at('DATABASE_URL', `is not set, and no server is running on ${dataDir}`);
  }
  const platform = await openPlatform(lifecycle, address);
  const app = await NestFactory.createApplicationContext(
    { module: WorkerModule, imports: [PlatformModule.of(platform)] },
    { logger: log.forNest(), abortOnError: false },
  );
  if (healthPort) lifecycle.onStop('the probes', await serveProbes(platform, healthPort));
  lifecycle.onStop('the worker', app.get(BatchWorker).start());
  log.info('worker ready', { threads: settings.threads });
}
