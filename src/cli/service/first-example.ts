import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { INestApplicationContext } from '@nestjs/common';
import { AdviceService } from '../../advice/advice.service.js';
import { Database } from '../../platform/database/database.js';
import { exampleLog } from '../../reference/example-log.js';
import { DEFAULT_TEAM_ID } from '../../teams/caller.js';
import { TraceUploads } from '../../traces/trace-uploads.js';
import { adviceText } from '../output/advice-text.js';

const NAME = 'made-up-evening';
const GOAL = 'byteHitRatio>=70%';

/** On an empty database, uploads a made-up log, prints the advice on it, and gives that one's id. */
export async function runFirstExample(app: INestApplicationContext): Promise<string | undefined> {
  const { trace, scenario, experiment } = app.get(Database);
  const counts = await Promise.all([trace.count(), scenario.count(), experiment.count()]);
  if (counts.some((count) => count > 0)) return undefined;

  const content = Readable.from([Buffer.from(exampleLog())]);
  const file = { content, announcedBytes: 0, signal: new AbortController().signal };
  await app.get(TraceUploads).receive(DEFAULT_TEAM_ID, { name: NAME, kind: 'requests' }, file);
  const service = app.get(AdviceService);
  let example = await service.request(DEFAULT_TEAM_ID, { trace: NAME, goals: [GOAL] });
  while (!example.finishedAt) {
    await sleep(100);
    example = await service.get(DEFAULT_TEAM_ID, example.id);
  }

  const advice = await service.adviceOf(example);
  const text = advice ? adviceText(advice, process.stdout.columns) : example.error;
  console.log(`\nAn example: advice on a made-up nginx log, with the goal ${GOAL}.\n\n${text}\n`);
  return example.id;
}
