import { Injectable } from '@nestjs/common';
import type { JsonObject } from '../engine/core/json.js';
import { Database, Prisma } from '../platform/database/database.js';
import type { Point as PointRow } from '../platform/database/generated/client.js';
import { batched } from '../platform/graphql/batched.js';
import { JsonText } from '../platform/json-text.js';
import { pace } from '../platform/pace.js';
import type { Point } from './result.types.js';

export type PointKey = Pick<Point, 'experimentId' | 'index'>;

const keyOf = ({ experimentId, index }: PointKey): string => `${experimentId}/${index}`;

/** Reads points by key, with no check of the team: the keys must come from the caller's own rows. */
@Injectable()
export class PointStore {
  private readonly loadPoint = batched(
    (keys) => this.database.$queryRaw<PointRow[]>`
      SELECT found.* FROM ${wanted(keys)}, LATERAL (
        SELECT * FROM "Point" WHERE "experimentId" = id AND index = wanted.index LIMIT 1
      ) found`,
    keyOf,
  );

  private readonly loadDetails = batched(
    (keys) => this.database.$queryRaw<(PointKey & { details: string | null })[]>`
      SELECT id AS "experimentId", index, (
        SELECT details FROM "Run" WHERE "experimentId" = id AND point = index AND replication = 0
      ) FROM ${wanted(keys)}`,
    keyOf,
  );

  constructor(private readonly database: Database) {}

  /** Null if it has not finished, or its experiment has been deleted. */
  async point(key: PointKey): Promise<Point | null> {
    const row = await this.loadPoint(keyOf(key));
    return row && toPoint(row);
  }

  async details(key: PointKey): Promise<JsonObject> {
    const { text } = await this.detailsText(key);
    await pace();
    return JSON.parse(text) as JsonObject;
  }

  async detailsText(key: PointKey): Promise<JsonText> {
    return new JsonText((await this.loadDetails(keyOf(key)))?.details ?? '{}');
  }

  /** A metric in each replication of a point; null where the run did not report it. */
  async runValues({ experimentId, index }: PointKey, metric: string): Promise<(number | null)[]> {
    const [{ values }] = await this.database.$queryRaw<{ values: (number | null)[] | null }[]>`
      SELECT json_agg(metrics -> ${metric}::text ORDER BY replication) AS values
      FROM "Run" WHERE "experimentId" = ${experimentId}::uuid AND point = ${index}`;
    return values ?? [];
  }
}

function wanted(keys: string[]): Prisma.Sql {
  const ids = keys.map((key) => key.split('/')[0]);
  const indexes = keys.map((key) => Number(key.split('/')[1]));
  return Prisma.sql`unnest(${ids}::uuid[], ${indexes}::int[]) AS wanted (id, index)`;
}

export function toPoint({ params, metrics, solution, warnings, error, ...rest }: PointRow): Point {
  return {
    ...rest,
    params: params as Point['params'],
    metrics: metrics as unknown as Point['metrics'],
    solution: (solution as unknown as Point['solution']) ?? undefined,
    warnings: (warnings ?? []) as unknown as Point['warnings'],
    sampleRate: rest.sampleRate ?? undefined,
    error: error ?? undefined,
  };
}
