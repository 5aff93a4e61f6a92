import { Args, Int, Resolver, Subscription } from '@nestjs/graphql';
import { z } from 'zod';
import { parseInput } from '../engine/schema/validation.js';
import { MAX_RUNS } from '../engine/experiment/scenario.js';
import { Experiment } from '../experiments/experiment.types.js';
import { ExperimentsService } from '../experiments/experiments.service.js';
import { IdArg } from '../platform/graphql/arguments.js';
import { TeamId } from '../teams/caller.js';
import { ExperimentWatcher } from './experiment-watcher.js';
import { Point } from './result.types.js';

const resolve = (event: unknown): unknown => event;

@Resolver()
export class SubscriptionsResolver {
  constructor(
    private readonly experiments: ExperimentsService,
    private readonly watcher: ExperimentWatcher,
  ) {}

  @Subscription(() => Experiment, {
    resolve,
    description: 'The experiment now and after each change. It ends with the final status.',
  })
  async experimentProgress(
    @TeamId() teamId: string,
    @IdArg() id: string,
  ): Promise<AsyncIterable<Experiment>> {
    return this.watcher.progress(await this.experiments.get(teamId, id));
  }

  @Subscription(() => Point, {
    resolve,
    description:
      'Each point once: those already finished, then the rest. Ends with the experiment.',
  })
  async pointFinished(
    @TeamId() teamId: string,
    @IdArg('experimentId') id: string,
    @Args('skip', {
      type: () => Int,
      defaultValue: 0,
      description: 'To resume, the number of points received so far.',
    })
    skip: number,
  ): Promise<AsyncIterable<Point>> {
    parseInput(z.int().min(0).max(MAX_RUNS), skip, 'skip');
    return this.watcher.points(await this.experiments.get(teamId, id), skip);
  }
}
