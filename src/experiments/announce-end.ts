import type { Transaction } from '../platform/database/database.js';
import { omit, toExperiment } from './experiment-row.js';

/**
 * Writes a delivery for each of the team's webhooks. Call it in the transaction that ends the
 * experiment, so that no crash can come between the two.
 */
export async function announceEnd(transaction: Transaction, id: string): Promise<void> {
  // The lock keeps a webhook from being deleted under us, which would fail the transaction.
  const webhooks = await transaction.$queryRaw<{ webhookId: string }[]>`
    SELECT id AS "webhookId" FROM "Webhook"
    WHERE "teamId" = (SELECT "teamId" FROM "Experiment" WHERE id = ${id}::uuid) FOR KEY SHARE`;
  if (webhooks.length === 0) return;
  const data = toExperiment(
    await transaction.experiment.findUniqueOrThrow({ where: { id }, omit }),
  );
  const type = `experiment.${data.status}`;
  const body = JSON.stringify({ type, timestamp: data.finishedAt, data });
  await transaction.delivery.createMany({
    data: webhooks.map(({ webhookId }) => ({ webhookId, experimentId: id, type, body })),
  });
}
