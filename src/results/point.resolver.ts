import { Args, Parent, ResolveField, Resolver } from '@nestjs/graphql';
import { Experiment } from '../experiments/experiment.types.js';
import { ExperimentsService } from '../experiments/experiments.service.js';
import { Spending, type Spend } from '../platform/graphql/answer-size.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';
import { found } from '../platform/http/ids.js';
import type { JsonText } from '../platform/json-text.js';
import { PointStore } from './point-store.js';
import { MetricSummary, Point } from './result.types.js';

const DETAILS_COST = 150;

@Resolver(() => Point)
export class PointResolver {
  constructor(
    private readonly store: PointStore,
    private readonly experiments: ExperimentsService,
  ) {}

  @ResolveField(() => Experiment, { description: 'The experiment that it belongs to.' })
  experiment(@Parent() { experimentId }: Point): Promise<Experiment> {
    return found('experiment', experimentId, () => this.experiments.load(experimentId));
  }

  @ResolveField(() => MetricSummary, { nullable: true, description: 'One metric.' })
  metric(
    @Parent() { metrics }: Point,
    @Args('name', { description: 'As the model lists it.' }) name: string,
  ): MetricSummary | null {
    return Object.hasOwn(metrics, name) ? metrics[name] : null;
  }

  @ResolveField(() => JsonScalar, {
    description: 'What is not a single number, from the first run.',
    complexity: DETAILS_COST,
  })
  details(@Parent() point: Point, @Spending('details') spend: Spend): Promise<JsonText> {
    spend(point.detailsBytes);
    return this.store.detailsText(point);
  }

  @ResolveField(() => JsonScalar, {
    nullable: true,
    description: 'The time series among the details, as parallel lists beside `time`.',
    complexity: DETAILS_COST,
  })
  async overTime(@Parent() point: Point, @Spending('details') spend: Spend): Promise<unknown> {
    spend(point.detailsBytes);
    return (await this.store.details(point)).overTime;
  }
}
