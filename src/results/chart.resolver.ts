import { Args, ArgsType, Int, Parent, ResolveField, Resolver } from '@nestjs/graphql';
import { Experiment } from '../experiments/experiment.types.js';
import { parseArguments } from '../platform/graphql/arguments.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';
import { JsonText } from '../platform/json-text.js';
import { chartChoicesSchema } from '../reports/chart-choices.js';
import { Goal } from '../reports/pareto.js';
import { TeamId } from '../teams/caller.js';
import { ChartsService } from './charts.service.js';
import { Optional } from './search/search.types.js';

const CHART_COST = 20_000;

@ArgsType()
class ChartArgs {
  @Optional(String, 'A sweep key; "time"; or a metric, for a Pareto front.')
  x?: string;

  @Optional(String, 'A metric, or "solution".')
  y?: string;

  @Optional(String, 'The sweep key that gets the colours.')
  series?: string;

  @Optional(String, '"line", "bar", "heatmap" or "pareto".')
  kind?: string;

  @Optional(String, '"linear" or "log".')
  xScale?: string;

  @Optional(String, '"linear" or "log".')
  yScale?: string;

  @Optional(Goal, 'For a Pareto front, the better end of x.')
  xGoal?: Goal;

  @Optional(Goal, 'For a Pareto front, the better end of y.')
  yGoal?: Goal;

  @Optional(Int, 'The index of the point to ring; the best by y by default.')
  winner?: number;
}

@Resolver(() => Experiment)
export class ChartResolver {
  constructor(private readonly charts: ChartsService) {}

  @ResolveField(() => JsonScalar, {
    description: 'A Vega-Lite chart of the finished points. Every argument has a default.',
    complexity: CHART_COST,
  })
  async chart(
    @TeamId() teamId: string,
    @Parent() experiment: Experiment,
    @Args() args: ChartArgs,
  ): Promise<unknown> {
    const choices = parseArguments(chartChoicesSchema, args);
    return new JsonText(String(await this.charts.draw(teamId, experiment, choices, 'vega-lite')));
  }
}
