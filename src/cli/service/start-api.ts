import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { ApiModule } from '../../api/api.module.js';
import { configureHttp } from '../../api/configure-http.js';
import { ADMIN_KEY_FILE, keptSecret } from '../../platform/data-dir.js';
import { startEmbeddedPostgres } from '../../platform/database/embedded-postgres.js';
import { PlatformModule } from '../../platform/platform.module.js';
import type { Settings } from '../../platform/settings.js';
import { Alarms } from '../../schedules/alarms.js';
import { Authenticator } from '../../teams/authenticator.js';
import { Courier } from '../../webhooks/courier.js';
import { BatchWorker } from '../../worker/batch-worker.js';
import { WorkerModule } from '../../worker/worker.module.js';
import { formatTable } from '../output/table.js';
import { runFirstExample } from './first-example.js';
import type { Lifecycle } from './lifecycle.js';
import { openPlatform } from './open-platform.js';

export async function startApi(
  lifecycle: Lifecycle,
  options: { worker: boolean; example?: boolean },
): Promise<void> {
  const { settings, log } = lifecycle;
  const databaseUrl = settings.databaseUrl ?? (await embedded(lifecycle));
  const platform = await openPlatform(lifecycle, () => databaseUrl);
  const app = await NestFactory.create<NestExpressApplication>(
    { module: ApiModule, imports: [PlatformModule.of(platform), WorkerModule] },
    { logger: log.forNest(), abortOnError: false, bodyParser: false },
  );
  configureHttp(app);
  lifecycle.onStop('the API', () => app.close());
  const url = await listen(app, settings);
  // Made only now that the start has succeeded, so that the one time it is printed is not missed.
  const keyNote = installAdminKey(app.get(Authenticator), settings);

  lifecycle.onStop('the schedules', app.get(Alarms).start());
  lifecycle.onStop('the webhooks', app.get(Courier).start());
  if (options.worker) lifecycle.onStop('the worker', app.get(BatchWorker).start());
  log.info('listening', { url, threads: options.worker ? settings.threads : 0 });

  const example = options.example && options.worker ? await runFirstExample(app) : undefined;
  const addresses = [
    ['  Dashboard', `${url}/`],
    ['  REST docs', `${url}/docs`],
    ['  GraphQL', `${url}/graphql`],
    ...(example ? exampleAddresses(url, example) : []),
    ['  Admin key', keyNote],
  ];
  console.log(`Reelsim is ready.\n${formatTable(addresses)}`);
}

function exampleAddresses(url: string, id: string): string[][] {
  return [
    ['  This advice', `${url}/#/experiments/${id}`],
    ['  As JSON', `curl -H "Authorization: Bearer KEY" ${url}/v1/advice/${id}`],
  ];
}

async function embedded(lifecycle: Lifecycle): Promise<string> {
  const postgres = await startEmbeddedPostgres(lifecycle.settings.dataDir);
  lifecycle.onStop('Postgres', () => postgres.stop());
  return postgres.url;
}

async function listen(app: NestExpressApplication, { host, port }: Settings): Promise<string> {
  await app.listen(port, host).catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'EADDRINUSE') throw cause;
    throw new Error(`port ${port} is in use; set PORT to another`, { cause });
  });
  const bound = app.getHttpServer().address() as AddressInfo;
  return `http://${host.includes(':') ? `[${host}]` : host}:${bound.port}`;
}

/** Gives the line that tells the user where the key is. */
function installAdminKey(authenticator: Authenticator, { adminKey, dataDir }: Settings): string {
  if (adminKey) {
    authenticator.useAdminKey(adminKey);
    return 'the value of REELSIM_ADMIN_KEY';
  }
  const { secret, isNew } = keptSecret(dataDir, ADMIN_KEY_FILE);
  authenticator.useAdminKey(secret);
  const kept = `kept in ${join(dataDir, ADMIN_KEY_FILE)}`;
  return isNew ? `${secret} (shown once, and ${kept})` : kept;
}
