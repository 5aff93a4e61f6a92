import type { PointResult } from '../engine/experiment/point-result.js';
import type { Transaction } from '../platform/database/database.js';
import { indexPoints } from './search/index-points.js';

/** A point's details stay with its first run. */
export interface NewPoint extends Omit<PointResult, 'details'> {
  readonly index: number;
}

/** Stores finished points. The caller holds the experiment's lock, and counts them on its row. */
export async function insertPoints(
  transaction: Transaction,
  experimentId: string,
  finishedBefore: number,
  points: readonly NewPoint[],
): Promise<void> {
  if (points.length === 0) return;
  const rows = points.map((point, i) => ({ ...point, finishOrder: finishedBefore + i }));
  await transaction.$executeRaw`
    INSERT INTO "Point" (
      "experimentId", index, "finishOrder", params, metrics, solution, warnings, error,
      "sampleRate", bytes, "detailsBytes"
    )
    SELECT ${experimentId}::uuid, index, "finishOrder", params, metrics, solution, warnings, error,
      "sampleRate", octet_length(concat(params, metrics, solution, warnings, error)),
      coalesce((
        SELECT octet_length(details) FROM "Run"
        WHERE "experimentId" = ${experimentId}::uuid AND point = index AND replication = 0
      ), 0)
    FROM json_populate_recordset(NULL::"Point", ${JSON.stringify(rows)}::json)`;
  await indexPoints(transaction, experimentId, points, finishedBefore === 0);
}
