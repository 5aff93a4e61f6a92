import express, { type Request, type RequestHandler } from 'express';
import { LimitError } from '../engine/core/input-error.js';
import { JsonText } from '../platform/json-text.js';
import { ThreadPool } from '../platform/threads/thread-pool.js';
import { Thread } from '../platform/threads/thread.js';
import type { Authenticated } from '../teams/caller.js';
import type { BodyThreadMethods, ScenarioPlace } from './body.thread.js';

const ENTRY = new URL('./body.thread.js', import.meta.url);
const BODIES_AT_ONCE = 2;
const MAX_BODY_MB = 16;

/** JSON up to this size is parsed on the main thread. Larger JSON, and any YAML, takes too long. */
const SMALL_BYTES = 64_000;

const SCENARIO_PLACES: [RegExp, ScenarioPlace][] = [
  [/^\/v1\/scenarios/i, 'body'],
  [/^\/v1\/experiments/i, 'member'],
  [/^\/graphql/i, 'variables'],
];

const readBytes = express.raw({ type: () => true, limit: MAX_BODY_MB * 1e6 });

const threads = new ThreadPool(BODIES_AT_ONCE, () => new Thread<BodyThreadMethods>(ENTRY));

/** Reads a body as JSON or YAML whatever its Content-Type, so that a scenario file can be sent as is. */
export const parseBody: RequestHandler = async (request, response, next) => {
  const isUpload = /^\/v1\/traces\/?(\?|$)/i.test(request.originalUrl);
  if (isUpload) return next();
  const failure = await new Promise<unknown>((resolve) => readBytes(request, response, resolve));
  if ((failure as { status?: number } | undefined)?.status === 413) {
    throw LimitError.at('body', `is over the limit of ${MAX_BODY_MB} MB`);
  }
  if (!failure) request.body = await parse(request);
  next(failure);
};

async function parse(request: Request & Authenticated): Promise<unknown> {
  const bytes = request.body as Buffer | undefined;
  if (!bytes?.length) return {};
  try {
    if (bytes.length <= SMALL_BYTES) {
      return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
    }
  } catch {
    // It may be YAML.
  }
  const place = SCENARIO_PLACES.find(([route]) => route.test(request.originalUrl))?.[1];
  const { body, texts } = await threads.use((thread) => thread.call('parse', { bytes, place }), {
    teamId: request.caller?.teamId,
  });
  for (const [holder, key] of texts) holder[key] = new JsonText(holder[key] as string);
  return body;
}
