import { Injectable } from '@nestjs/common';
import type { Scenario } from '../engine/experiment/scenario.js';
import { Definitions } from '../experiments/definitions.js';
import type { Experiment } from '../experiments/experiment.types.js';
import { Database } from '../platform/database/database.js';
import {
  fittingPage,
  MAX_PAGE_SIZE,
  numberCursor,
  type PageQuery,
} from '../platform/http/paging.js';
import { csvChunks } from '../reports/csv.js';
import { PointStore, type PointKey } from './point-store.js';
import type { Results } from './result.types.js';

/** An experiment's finished points, in the order of its sweep. */
@Injectable()
export class ResultsService {
  constructor(
    private readonly database: Database,
    private readonly definitions: Definitions,
    private readonly store: PointStore,
  ) {}

  /** A page in the shape that `reelsim run --json` prints. */
  async results(
    { id, model, warnings, evaluations, best }: Experiment,
    { details: withDetails = true, ...page }: PageQuery & { details?: boolean },
  ): Promise<Results> {
    const sizes = await this.database.$queryRaw<(PointKey & { bytes: number })[]>`
      SELECT "experimentId", index,
        bytes + CASE WHEN ${withDetails} THEN "detailsBytes" ELSE 0 END AS bytes
      FROM "Point" WHERE "experimentId" = ${id}::uuid AND index > ${numberCursor(page) ?? -1}
      ORDER BY index LIMIT ${page.limit + 1}`;
    const { items, nextCursor } = fittingPage(sizes, page.limit, ({ index }) => String(index));
    const points = await Promise.all(
      items.map(async (key) => {
        const [point, details] = await Promise.all([
          this.store.point(key),
          withDetails ? this.store.detailsText(key) : {},
        ]);
        if (!point) return [];
        const { params, metrics, solution, sampleRate, error } = point;
        const own = point.warnings.length > 0 ? point.warnings : undefined;
        return { params, metrics, details, solution, sampleRate, warnings: own, error };
      }),
    );
    const answer = evaluations === null ? {} : { evaluations, best };
    return { model, warnings, ...answer, points: points.flat(), nextCursor };
  }

  /** Every finished point as CSV, read from the database as the caller takes it. */
  async csv(experiment: Experiment): Promise<AsyncIterable<string>> {
    return csvChunks(await this.scenarioOf(experiment), this.pages(experiment), experiment.best);
  }

  /** Its long lists are cut short. */
  scenarioOf({ id }: Experiment): Promise<Scenario> {
    return this.definitions.abridged(id);
  }

  private async *pages(experiment: Experiment): AsyncGenerator<Results['points']> {
    let cursor: string | undefined;
    do {
      const page = await this.results(experiment, { limit: MAX_PAGE_SIZE, cursor, details: false });
      yield page.points;
      cursor = page.nextCursor ?? undefined;
    } while (cursor);
  }
}
