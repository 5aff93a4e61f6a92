import { Args, Int, Parent, Query, ResolveField, Resolver, type Complexity } from '@nestjs/graphql';
import { MODELS, modelNamed } from '../engine/models/registry.js';
import { Experiment } from '../experiments/experiment.types.js';
import { IdArg, parseArguments } from '../platform/graphql/arguments.js';
import {
  connect,
  connectionType,
  PageArgs,
  type Connection,
} from '../platform/graphql/connection.js';
import { TeamId } from '../teams/caller.js';
import { AnalysisService, MAX_SERIES_POINTS } from './analysis.service.js';
import { Difference, HistoryEntry, PointRef, Series, SeriesArgs } from './analysis.types.js';
import { PointStore } from './point-store.js';
import { Point } from './result.types.js';
import { byCursor, PointSearch } from './search/point-search.js';
import { SearchReader } from './search/search.js';
import {
  BestArgs,
  FrontArgs,
  ScopeArgs,
  scopeSchema,
  SearchArgs,
  WhereArgs,
} from './search/search.types.js';

const PointConnection = connectionType(Point, 'Point');
const HistoryConnection = connectionType(HistoryEntry, 'HistoryEntry');

/** In the units of the cost limit, where a plain value in an answer is 1. */
const SEARCH_COST = 500;
const WIDE_SEARCH_COST = 5000;

const pointsCost: Complexity = ({ args }) => (args.where || args.orderBy ? SEARCH_COST : 10);

const readerFor = (model?: string | null): SearchReader =>
  new SearchReader(typeof model === 'string' ? [modelNamed(model)] : MODELS);

@Resolver(() => Experiment)
export class ExperimentSearchResolver {
  constructor(
    private readonly search: PointSearch,
    private readonly analysis: AnalysisService,
    private readonly store: PointStore,
  ) {}

  @ResolveField(() => Point, { nullable: true, description: 'One point; null until it finishes.' })
  point(
    @Parent() { id }: Experiment,
    @Args('index', { type: () => Int, description: 'Its place in the sweep.' }) index: number,
  ): Promise<Point | null> {
    return this.store.point({ experimentId: id, index });
  }

  @ResolveField(() => PointConnection, {
    description: 'The points that have finished.',
    complexity: pointsCost,
  })
  points(
    @Parent() { id, model }: Experiment,
    @Args() page: PageArgs,
    @Args() args: SearchArgs,
  ): Promise<Connection<Point>> {
    const search = readerFor(model).sorted(args);
    return connect(page, (query) => this.search.within(id, search, query), byCursor);
  }

  @ResolveField(() => Point, {
    nullable: true,
    description: 'The best point for a metric or a parameter; null if none meets the constraints.',
    complexity: SEARCH_COST,
  })
  async bestPoint(
    @Parent() { id, model }: Experiment,
    @Args() args: BestArgs,
  ): Promise<Point | undefined> {
    return (await this.search.within(id, readerFor(model).best(args), { limit: 1 })).items[0];
  }

  @ResolveField(() => PointConnection, {
    description:
      'The points that no other beats on x or y without losing on the other, best x first.',
    complexity: WIDE_SEARCH_COST,
  })
  paretoFront(
    @Parent() { id, model }: Experiment,
    @Args() page: PageArgs,
    @Args() args: FrontArgs,
  ): Promise<Connection<Point>> {
    const search = readerFor(model).front(args);
    return connect(page, (query) => this.search.within(id, search, query), byCursor);
  }

  @ResolveField(() => [Series], {
    description: `A metric along one parameter, ready to plot, from up to ${MAX_SERIES_POINTS} points.`,
    complexity: ({ childComplexity }) => MAX_SERIES_POINTS + 500 * childComplexity,
  })
  series(@Parent() experiment: Experiment, @Args() args: SeriesArgs): Promise<Series[]> {
    return this.analysis.series(experiment, args);
  }
}

@Resolver()
export class TeamSearchResolver {
  constructor(
    private readonly search: PointSearch,
    private readonly analysis: AnalysisService,
  ) {}

  @Query(() => PointConnection, {
    description: "Finished points across the team's experiments.",
    complexity: WIDE_SEARCH_COST,
  })
  points(
    @TeamId() teamId: string,
    @Args() page: PageArgs,
    @Args() among: ScopeArgs,
    @Args() args: SearchArgs,
  ): Promise<Connection<Point>> {
    const scope = { ...parseArguments(scopeSchema, among), teamId };
    const search = readerFor(scope.model).sorted(args);
    return connect(page, (query) => this.search.across(scope, search, query), byCursor);
  }

  @Query(() => Point, {
    nullable: true,
    description:
      "The best point across the team's experiments; null if none meets the constraints.",
    complexity: WIDE_SEARCH_COST,
  })
  async bestPoint(
    @TeamId() teamId: string,
    @Args() among: ScopeArgs,
    @Args() args: BestArgs,
  ): Promise<Point | undefined> {
    const scope = { ...parseArguments(scopeSchema, among), teamId };
    const search = readerFor(scope.model).best(args);
    return (await this.search.across(scope, search, { limit: 1 })).items[0];
  }

  @Query(() => HistoryConnection, {
    description: "A metric over a schedule's firings, newest first, with an entry for each point.",
    complexity: WIDE_SEARCH_COST,
  })
  metricHistory(
    @TeamId() teamId: string,
    @IdArg('scheduleId') id: string,
    @Args('metric', { description: "A metric's name." }) metric: string,
    @Args() where: WhereArgs,
    @Args() page: PageArgs,
  ): Promise<Connection<HistoryEntry>> {
    return connect(
      page,
      (query) => this.analysis.history(teamId, id, metric, where, query),
      byCursor,
    );
  }

  @Query(() => Difference, {
    description: 'A metric at point a less the same at point b, run by run, with its interval.',
    complexity: SEARCH_COST,
  })
  pairedDifference(
    @TeamId() teamId: string,
    @Args('metric', { description: "A metric's name." }) metric: string,
    @Args('a', { description: 'The point to subtract from.' }) a: PointRef,
    @Args('b', { description: 'The point to subtract.' }) b: PointRef,
  ): Promise<Difference> {
    return this.analysis.difference(teamId, metric, a, b);
  }
}
