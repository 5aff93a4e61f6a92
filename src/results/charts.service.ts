import { Injectable } from '@nestjs/common';
import { LimitError } from '../engine/core/input-error.js';
import type { Experiment } from '../experiments/experiment.types.js';
import { Database } from '../platform/database/database.js';
import { ThreadPool } from '../platform/threads/thread-pool.js';
import { Thread } from '../platform/threads/thread.js';
import type { ChartChoices, ChartFormat } from '../reports/chart-choices.js';
import { chartedMeasures, checkChartChoices, mayShowTime } from '../reports/chart-spec.js';
import { drawnOverTime } from '../reports/charts/time-chart.js';
import type { ChartThreadMethods } from './chart.thread.js';
import { ResultsService } from './results.service.js';

const ENTRY = new URL('./chart.thread.js', import.meta.url);
const CHARTS_AT_ONCE = 2;
const DRAW_SECONDS = 60;
const POINTS_AT_ONCE = 5000;
const MAX_DATA_MB = 100;

/** Draws charts off the main thread, since a large one takes seconds. */
@Injectable()
export class ChartsService {
  private readonly threads = new ThreadPool(
    CHARTS_AT_ONCE,
    () => new Thread<ChartThreadMethods>(ENTRY),
  );

  constructor(
    private readonly database: Database,
    private readonly results: ResultsService,
  ) {}

  async draw(
    teamId: string,
    experiment: Experiment,
    choices: ChartChoices,
    format: ChartFormat,
  ): Promise<string | Uint8Array> {
    const scenario = { ...(await this.results.scenarioOf(experiment)), name: experiment.name };
    checkChartChoices(scenario, choices);
    const metrics = chartedMeasures(scenario, choices).map(({ name }) => name);
    const findings = { warnings: experiment.warnings, best: experiment.best };
    // The points are read only once a thread is free, so that waiting requests hold no memory.
    const draw = async (thread: Thread<ChartThreadMethods>): Promise<string | Uint8Array> => {
      const pages = await this.pages(experiment.id, metrics, mayShowTime(scenario, choices));
      const signal = AbortSignal.timeout(DRAW_SECONDS * 1000);
      return thread
        .call('draw', { scenario, pages, findings, choices, format }, { signal })
        .catch((error: unknown) => {
          throw signal.aborted ? tooLarge(`takes over ${DRAW_SECONDS} s to draw`) : error;
        });
    };
    return this.threads.use(draw, { teamId });
  }

  /** The points that have finished by now, with only what the chart needs of them. */
  private async pages(id: string, metrics: string[], overTime: boolean): Promise<string[]> {
    const [{ finished, succeeded }] = await this.database.$queryRaw<
      { finished: number[]; succeeded: number[] }[]
    >`
      SELECT coalesce(array_agg(index ORDER BY index), '{}') AS finished,
        coalesce(array_agg(index ORDER BY index) FILTER (WHERE error IS NULL), '{}') AS succeeded
      FROM "Point" WHERE "experimentId" = ${id}::uuid`;
    const detailed = overTime ? drawnOverTime(succeeded) : [];
    const pages: string[] = [];
    let characters = 0;
    for (let start = 0; start < finished.length; start += POINTS_AT_ONCE) {
      const indexes = finished.slice(start, start + POINTS_AT_ONCE);
      pages.push(await this.page(id, indexes, metrics, detailed));
      characters += pages[pages.length - 1].length;
      if (characters > MAX_DATA_MB * 1e6) throw tooLarge(`needs over ${MAX_DATA_MB} MB of data`);
    }
    return pages;
  }

  private async page(
    id: string,
    indexes: number[],
    metrics: string[],
    detailed: readonly number[],
  ): Promise<string> {
    const [{ page }] = await this.database.$queryRaw<{ page: string }[]>`
      SELECT coalesce(json_agg(json_build_object(
        'index', index, 'params', params, 'solution', solution, 'error', left(error, 1),
        'sampleRate', "sampleRate",
        'metrics', (
          SELECT coalesce(json_object_agg(key, value), '{}') FROM json_each(metrics)
          WHERE key = ANY(${metrics}::text[])
        ),
        'details', CASE WHEN index = ANY(${detailed}::int[]) THEN (
          SELECT details::json FROM "Run"
          WHERE "experimentId" = ${id}::uuid AND point = index AND replication = 0
        ) END
      ) ORDER BY index), '[]')::text AS page
      FROM "Point" WHERE "experimentId" = ${id}::uuid AND index = ANY(${indexes}::int[])`;
    return page;
  }
}

function tooLarge(reason: string): LimitError {
  return LimitError.at('', `this chart ${reason}; download the CSV instead`);
}
