import { Injectable } from '@nestjs/common';
import { formatValue } from '../engine/core/format.js';
import { LimitError } from '../engine/core/input-error.js';
import { Database, lock, type Transaction } from '../platform/database/database.js';
import { TooManyRequests } from '../platform/http/problem.js';
import type { TeamUsage } from './team.types.js';

const QUEUE_RETRY_SECONDS = 30;

/** Holds teams to their limits. The counts are in Postgres, so they hold across API processes. */
@Injectable()
export class Quotas {
  constructor(private readonly database: Database) {}

  async countRequest(teamId: string): Promise<void> {
    // A team without a limit yields no row, and so costs no write.
    const [window] = await this.database.$queryRaw<
      { over: boolean; limit: number; wait: number }[]
    >`
      WITH team AS (
        SELECT id, "requestsPerMinute" AS "limit" FROM "Team"
        WHERE id = ${teamId}::uuid AND "requestsPerMinute" IS NOT NULL
      ), counted AS (
        INSERT INTO "RequestWindow" AS w SELECT id, now() + interval '1 minute', 1 FROM team
        ON CONFLICT ("teamId") DO UPDATE SET
          requests = CASE WHEN w."endsAt" > now() THEN w.requests + 1 ELSE 1 END,
          "endsAt" = CASE WHEN w."endsAt" > now() THEN w."endsAt" ELSE excluded."endsAt" END
        RETURNING requests, "endsAt"
      )
      SELECT requests > "limit" AS over, "limit",
        ceil(extract(epoch FROM "endsAt" - now()))::int AS wait
      FROM team, counted`;
    if (window?.over) {
      const message = `The team is over its limit of ${window.limit} requests a minute.`;
      throw new TooManyRequests(message, window.wait);
    }
  }

  /**
   * Refuses what would take the team past a limit. Call it in the transaction that adds the runs or
   * bytes, before it does: it holds a lock until then, so two at once cannot both fit.
   */
  async reserve(
    transaction: Transaction,
    teamId: string,
    wanted: Partial<TeamUsage>,
  ): Promise<void> {
    const limits = await transaction.team.findUniqueOrThrow({ where: { id: teamId } });
    if (limits.queuedRuns === null && limits.storedBytes === null) return;
    await lock(transaction, `quota ${teamId}`);
    const [usage] = await this.usage([teamId], transaction);

    if (usage.storedBytes + (wanted.storedBytes ?? 0) > (limits.storedBytes ?? Infinity)) {
      const [limit, used] = [limits.storedBytes ?? 0, usage.storedBytes].map((size) =>
        formatValue(size, 'bytes'),
      );
      const advice = 'delete traces, scenarios or experiments to make room';
      throw LimitError.at(
        '',
        `this passes the team's storedBytes limit of ${limit}, of which ${used} is used; ${advice}`,
      );
    }
    if (
      wanted.queuedRuns &&
      usage.queuedRuns + wanted.queuedRuns > (limits.queuedRuns ?? Infinity)
    ) {
      const limit = `the team's queuedRuns limit of ${limits.queuedRuns}`;
      const message = `${wanted.queuedRuns} runs on top of ${usage.queuedRuns} would pass ${limit}.`;
      throw new TooManyRequests(message, QUEUE_RETRY_SECONDS);
    }
  }

  usage(
    teamIds: string[],
    database: Transaction = this.database,
  ): Promise<(TeamUsage & { id: string })[]> {
    return database.$queryRaw`
      SELECT t.id,
        (SELECT coalesce(sum("totalRuns" - "doneRuns" - "failedRuns"), 0)::float8 FROM "Experiment"
         WHERE "teamId" = t.id AND status IN ('queued', 'running')) AS "queuedRuns",
        (SELECT coalesce(sum("storedBytes" + "definitionBytes"), 0) FROM "Experiment"
         WHERE "teamId" = t.id) +
        (SELECT coalesce(sum(bytes), 0) FROM "ScenarioRevision" JOIN "Scenario" s ON s.id = "scenarioId"
         WHERE "teamId" = t.id) +
        (SELECT coalesce(sum("storedBytes"), 0) FROM "Trace" WHERE "teamId" = t.id) AS "storedBytes"
      FROM "Team" t WHERE t.id = ANY(${teamIds}::uuid[])`;
  }
}
