import { Args, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import { z } from 'zod';
import type { Advice as Findings } from '../engine/advice/advice.js';
import type { JsonObject } from '../engine/core/json.js';
import { parseInput } from '../engine/schema/validation.js';
import { Experiment } from '../experiments/experiment.types.js';
import { IdArg, OptionalArg } from '../platform/graphql/arguments.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';
import { ADVICE_CHARTS, adviceChart } from '../reports/advice/charts.js';
import { TeamId } from '../teams/caller.js';
import { AdviceService } from './advice.service.js';
import { Advice } from './advice.types.js';

const ADVICE_COST = 150;
const CHART_COST = 500;
const REPORT_COST = 50_000;

@Resolver(() => Experiment)
export class ExperimentAdviceResolver {
  constructor(private readonly service: AdviceService) {}

  @Mutation(() => Experiment, { description: 'Asks what to change in the cache that wrote a log.' })
  requestAdvice(
    @TeamId() teamId: string,
    @Args('trace', { description: 'The id or name of the log.' }) trace: string,
    @OptionalArg('goals', [String], 'Such as "byteHitRatio>=85%".') goals?: string[],
    @OptionalArg('server', String, 'The cache software, such as "nginx".') server?: string,
    @OptionalArg('prices', JsonScalar, 'As in cdn.') prices?: object,
    @OptionalArg('warmup', JsonScalar, 'A number of requests, or a time.') warmup?: unknown,
    @OptionalArg('machine', JsonScalar, 'Its `link`, `disks` and `disk`.') machine?: object,
  ): Promise<Experiment> {
    const given = Object.entries({ trace, goals, server, prices, warmup, machine });
    const request = given.filter(([, value]) => value !== null && value !== undefined);
    return this.service.request(teamId, Object.fromEntries(request));
  }

  @ResolveField(() => Advice, {
    nullable: true,
    description: 'Null unless the experiment is an advice that has succeeded.',
    complexity: ADVICE_COST,
  })
  advice(@Parent() experiment: Experiment): Promise<Findings | null> {
    return this.service.adviceOf(experiment);
  }
}

@Resolver(() => Advice)
export class AdviceResolver {
  constructor(private readonly service: AdviceService) {}

  @Query(() => Advice, { nullable: true, description: 'An advice; null until it has succeeded.' })
  async advice(@TeamId() teamId: string, @IdArg() id: string): Promise<Findings | null> {
    return this.service.adviceOf(await this.service.get(teamId, id));
  }

  @ResolveField(() => String, { description: 'One HTML file.', complexity: REPORT_COST })
  report(@TeamId() teamId: string, @Parent() advice: Findings): Promise<string> {
    return this.service.report(teamId, advice);
  }

  @ResolveField(() => JsonScalar, {
    nullable: true,
    description: 'A Vega-Lite chart of the report; null where there is nothing to draw.',
    complexity: CHART_COST,
  })
  chart(
    @Parent() advice: Findings,
    @Args('kind', { description: '"curve", "misses" or "overTime".' }) kind: string,
  ): JsonObject | null {
    return adviceChart(advice, parseInput(z.enum(ADVICE_CHARTS), kind, 'kind'));
  }
}
