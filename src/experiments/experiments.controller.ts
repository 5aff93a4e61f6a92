import {
  Body,
  Controller,
  Delete,
  Get,
  Headers,
  HttpCode,
  Param,
  Patch,
  Post,
  Query,
} from '@nestjs/common';
import { ApiAcceptedResponse, ApiHeader, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import type { z } from 'zod';
import { ApiPage, pageQuerySchema, type Page } from '../platform/http/paging.js';
import { TeamId } from '../teams/caller.js';
import { ExperimentList } from './experiment-list.js';
import {
  Experiment,
  ExperimentDefinition,
  experimentFilterSchema,
  renamingSchema,
  submissionSchema,
  type Submission,
} from './experiment.types.js';
import { ExperimentsService } from './experiments.service.js';

const listSchema = pageQuerySchema.extend(experimentFilterSchema.shape);

export const IDEMPOTENCY_KEY = 'Idempotency-Key';
export const Idempotent = ApiHeader({
  name: IDEMPOTENCY_KEY,
  required: false,
  description: 'Sending the same key again gives the same experiment',
});

@Controller('v1/experiments')
export class ExperimentsController {
  constructor(
    private readonly experiments: ExperimentsService,
    private readonly all: ExperimentList,
  ) {}

  @Post()
  @HttpCode(202)
  @Idempotent
  @ApiOperation({ summary: 'Submit a scenario' })
  @ApiAcceptedResponse({ type: Experiment })
  submit(
    @TeamId() teamId: string,
    @Body({ schema: submissionSchema }) submission: Submission,
    @Headers(IDEMPOTENCY_KEY) key?: string,
  ): Promise<Experiment> {
    return this.experiments.submit(teamId, submission, key);
  }

  @Get()
  @ApiOperation({ summary: 'List or search experiments, newest first by default' })
  @ApiPage(Experiment)
  list(
    @TeamId() teamId: string,
    @Query({ schema: listSchema }) { limit, cursor, ...filter }: z.output<typeof listSchema>,
  ): Promise<Page<Experiment>> {
    return this.all.page(teamId, filter, { limit, cursor });
  }

  @Get(':id')
  @ApiOperation({ summary: 'Get the status and progress of an experiment' })
  @ApiOkResponse({ type: Experiment })
  get(@TeamId() teamId: string, @Param('id') id: string): Promise<Experiment> {
    return this.experiments.get(teamId, id);
  }

  @Patch(':id')
  @ApiOperation({ summary: 'Rename an experiment' })
  @ApiOkResponse({ type: Experiment })
  rename(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Body({ schema: renamingSchema }) { name }: z.output<typeof renamingSchema>,
  ): Promise<Experiment> {
    return this.all.rename(teamId, id, name);
  }

  @Get(':id/definition')
  @ApiOperation({ summary: 'Get the scenario, defaults and traces that an experiment froze' })
  @ApiOkResponse({ type: ExperimentDefinition })
  async definition(
    @TeamId() teamId: string,
    @Param('id') id: string,
  ): Promise<ExperimentDefinition> {
    return this.experiments.definitionOf(await this.experiments.get(teamId, id));
  }

  @Post(':id/cancel')
  @HttpCode(200)
  @ApiOperation({ summary: 'Cancel an experiment; its finished points stay' })
  @ApiOkResponse({ type: Experiment })
  cancel(@TeamId() teamId: string, @Param('id') id: string): Promise<Experiment> {
    return this.experiments.cancel(teamId, id);
  }

  @Post(':id/retry')
  @HttpCode(202)
  @Idempotent
  @ApiOperation({ summary: 'Submit a finished experiment again, reusing its finished runs' })
  @ApiAcceptedResponse({ type: Experiment })
  retry(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Headers(IDEMPOTENCY_KEY) key?: string,
  ): Promise<Experiment> {
    return this.experiments.retry(teamId, id, key);
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Cancel an experiment and delete it with its results' })
  delete(@TeamId() teamId: string, @Param('id') id: string): Promise<void> {
    return this.experiments.delete(teamId, id);
  }
}
