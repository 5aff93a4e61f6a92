import { Injectable, NotFoundException } from '@nestjs/common';
import { InputError, LimitError } from '../engine/core/input-error.js';
import { MODELS, modelNamed } from '../engine/models/registry.js';
import type { Experiment } from '../experiments/experiment.types.js';
import { ExperimentsService } from '../experiments/experiments.service.js';
import type { Page, PageQuery } from '../platform/http/paging.js';
import { dimensionNamed, dimensionsOf, groupBy, usualX } from '../reports/dimension.js';
import { measureNamed, measuresOf, notOneOf, summaryAt } from '../reports/measure.js';
import { SchedulesService } from '../schedules/schedules.service.js';
import type { Difference, HistoryEntry, PointRef, Series, SeriesArgs } from './analysis.types.js';
import { difference, type Sample } from './difference.js';
import { PointStore } from './point-store.js';
import { ResultsService } from './results.service.js';
import { PointSearch } from './search/point-search.js';
import { SearchReader } from './search/search.js';
import type { WhereArgs } from './search/search.types.js';

export const MAX_SERIES_POINTS = 5000;

/** The questions that take more than a search to answer. */
@Injectable()
export class AnalysisService {
  constructor(
    private readonly experiments: ExperimentsService,
    private readonly schedules: SchedulesService,
    private readonly results: ResultsService,
    private readonly search: PointSearch,
    private readonly store: PointStore,
  ) {}

  /** Points are never averaged: whatever else varies among them splits the series further. */
  async series(experiment: Experiment, args: SeriesArgs): Promise<Series[]> {
    const scenario = await this.results.scenarioOf(experiment);
    const y = measureNamed(measuresOf(scenario), args.metric, 'metric');
    const search = new SearchReader([modelNamed(experiment.model)]).sorted(args);
    const page = await this.search.within(experiment.id, search, { limit: MAX_SERIES_POINTS });
    if (page.nextCursor) {
      const limit = `series take at most ${MAX_SERIES_POINTS} points`;
      throw LimitError.at('where', `${limit}; narrow it, or page through points instead`);
    }
    const dimensions = dimensionsOf(scenario, page.items);
    const group = dimensionNamed(dimensions, args.groupBy ?? undefined, 'groupBy');
    const free = dimensions.filter((dimension) => dimension !== group);
    const x = dimensionNamed(free, args.x ?? undefined, 'x') ?? usualX(free);
    if (!x) throw InputError.at('x', 'the experiment has no swept parameter left to plot along');
    const others = free.filter((other) => other !== x && other.values.length > 1);
    const by = group ? [group, ...others] : others;

    const plotted = page.items.filter((point) => summaryAt(y, point));
    return groupBy(by, plotted).map(({ label, points }) => {
      const { [x.key]: along, ...params } = points[0].params;
      const marks = groupBy([x], points).map(({ points: [point] }) => {
        const { mean = 0, ci95 = null } = summaryAt(y, point) ?? {};
        return { x: point.params[x.key], y: mean, ci95, index: point.index };
      });
      return { label, params, xKey: x.key, points: marks };
    });
  }

  async history(
    teamId: string,
    scheduleId: string,
    metric: string,
    where: WhereArgs,
    page: PageQuery,
  ): Promise<Page<HistoryEntry>> {
    await this.schedules.get(teamId, scheduleId);
    const search = new SearchReader([...MODELS, modelNamed('advice')]).reporting(metric, where);
    const { items, nextCursor } = await this.search.across({ teamId, scheduleId }, search, page);
    const entries = await Promise.all(
      items.map(async (point) => {
        const firedAt = (await this.experiments.load(point.experimentId))?.createdAt;
        const { cursor, metrics } = point;
        return firedAt ? { firedAt, value: metrics[metric], point, cursor } : [];
      }),
    );
    return { items: entries.flat(), nextCursor };
  }

  async difference(teamId: string, metric: string, a: PointRef, b: PointRef): Promise<Difference> {
    return difference(await this.sample(teamId, metric, a), await this.sample(teamId, metric, b));
  }

  private async sample(
    teamId: string,
    metric: string,
    { experimentId, index }: PointRef,
  ): Promise<Sample> {
    const experiment = await this.experiments.get(teamId, experimentId);
    const point = await this.store.point({ experimentId: experiment.id, index });
    const name = `point ${index} in experiment ${experiment.id}`;
    if (!point) throw new NotFoundException(`There is no finished ${name}.`);
    if (point.error) throw InputError.at('', `${name} failed, so it has no metrics`);
    const reported = Object.keys(point.metrics);
    if (!reported.includes(metric)) throw notOneOf('metric', metric, reported);
    const { seed } = await this.results.scenarioOf(experiment);
    const { model, engineVersion } = experiment;
    return { values: await this.store.runValues(point, metric), seed, model, engineVersion };
  }
}
