import { Args, ID, Int, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import { ExperimentStatus } from '../platform/database/generated/enums.js';
import { Spending, type Spend } from '../platform/graphql/answer-size.js';
import { IdArg, OptionalArg, parseArguments } from '../platform/graphql/arguments.js';
import {
  connect,
  connectionType,
  PageArgs,
  type Connection,
} from '../platform/graphql/connection.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';
import { byId } from '../platform/http/paging.js';
import { TeamId } from '../teams/caller.js';
import { ExperimentList } from './experiment-list.js';
import {
  Experiment,
  ExperimentDefinition,
  experimentFilterSchema,
  ExperimentSort,
  renamingSchema,
  submissionSchema,
} from './experiment.types.js';
import { ExperimentsService } from './experiments.service.js';

const ExperimentConnection = connectionType(Experiment, 'Experiment');

const IdempotencyKeyArg = (): ParameterDecorator =>
  OptionalArg('idempotencyKey', String, 'Sending the same key again gives the same experiment.');

@Resolver(() => Experiment)
export class ExperimentsResolver {
  constructor(
    private readonly service: ExperimentsService,
    private readonly all: ExperimentList,
  ) {}

  @Query(() => Experiment, { description: 'An experiment.' })
  experiment(@TeamId() teamId: string, @IdArg() id: string): Promise<Experiment> {
    return this.service.get(teamId, id);
  }

  @Query(() => ExperimentConnection, {
    description: "The team's experiments, newest first by default.",
  })
  experiments(
    @TeamId() teamId: string,
    @Args() page: PageArgs,
    @OptionalArg('status', ExperimentStatus, 'Only those in this status.') status?: string,
    @OptionalArg('model', String, 'Only those of this model.') model?: string,
    @OptionalArg('scenarioId', ID, 'Only those of this scenario.') scenarioId?: string,
    @OptionalArg('scheduleId', ID, 'Only those of this schedule.') scheduleId?: string,
    @OptionalArg('search', String, 'Words that the name holds, in any case.') search?: string,
    @OptionalArg('sort', ExperimentSort, 'createdAt by default.') sort?: string,
    @OptionalArg('descending', Boolean, 'By default true for createdAt only.') descending?: boolean,
  ): Promise<Connection<Experiment>> {
    const filter = parseArguments(experimentFilterSchema, {
      status,
      model,
      scenarioId,
      scheduleId,
      search,
      sort,
      descending,
    });
    return connect(page, (query) => this.all.page(teamId, filter, query), byId);
  }

  @ResolveField(() => ExperimentDefinition, { description: 'What it froze.' })
  definition(
    @Parent() experiment: Experiment,
    @Spending('definitions') spend: Spend,
  ): Promise<ExperimentDefinition> {
    return this.service.definitionOf(experiment, spend);
  }

  @Mutation(() => Experiment, { description: 'Submits a stored scenario, or one given in place.' })
  submitExperiment(
    @TeamId() teamId: string,
    @OptionalArg('scenarioId', ID, 'A stored scenario.') scenarioId?: string,
    @OptionalArg('revision', Int, 'Its revision; the current one by default.') revision?: number,
    @OptionalArg('scenario', JsonScalar, 'A scenario document.') scenario?: object,
    @IdempotencyKeyArg() key?: string,
  ): Promise<Experiment> {
    const submission = parseArguments(submissionSchema, { scenarioId, revision, scenario });
    return this.service.submit(teamId, submission, key ?? undefined);
  }

  @Mutation(() => Experiment, { description: 'Renames an experiment.' })
  renameExperiment(
    @TeamId() teamId: string,
    @IdArg() id: string,
    @Args('name') name: string,
  ): Promise<Experiment> {
    return this.all.rename(teamId, id, parseArguments(renamingSchema, { name }).name);
  }

  @Mutation(() => Experiment, { description: 'Cancels an experiment. Its finished points stay.' })
  cancelExperiment(@TeamId() teamId: string, @IdArg() id: string): Promise<Experiment> {
    return this.service.cancel(teamId, id);
  }

  @Mutation(() => Experiment, {
    description: 'Makes a new experiment that reuses the finished runs.',
  })
  retryExperiment(
    @TeamId() teamId: string,
    @IdArg() id: string,
    @IdempotencyKeyArg() key?: string,
  ): Promise<Experiment> {
    return this.service.retry(teamId, id, key ?? undefined);
  }

  @Mutation(() => ID, { description: 'Cancels an experiment and deletes it with its results.' })
  async deleteExperiment(@TeamId() teamId: string, @IdArg() id: string): Promise<string> {
    await this.service.delete(teamId, id);
    return id;
  }
}
