import { Body, Controller, Get, Headers, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import {
  ApiAcceptedResponse,
  ApiBody,
  ApiOkResponse,
  ApiOperation,
  ApiProduces,
  getSchemaPath,
} from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { Experiment } from '../experiments/experiment.types.js';
import { Idempotent, IDEMPOTENCY_KEY } from '../experiments/experiments.controller.js';
import { fileName } from '../platform/http/file-name.js';
import { ApiPage, pageQuerySchema, type Page } from '../platform/http/paging.js';
import { REPORT_POLICY } from '../reports/advice/report.js';
import { TeamId } from '../teams/caller.js';
import { AdviceService } from './advice.service.js';
import { AdviceState } from './advice.types.js';

const MAX_PAGE_SIZE = 100;

const listSchema = pageQuerySchema.extend({
  limit: z.coerce.number().int().min(1).max(MAX_PAGE_SIZE).default(20),
  scheduleId: z.guid().optional().describe("Only this schedule's, night by night"),
});

@Controller('v1/advice')
export class AdviceController {
  constructor(private readonly advice: AdviceService) {}

  @Post()
  @HttpCode(202)
  @Idempotent
  @ApiOperation({ summary: 'Ask what to change in the cache that wrote a log' })
  @ApiBody({ schema: { $ref: getSchemaPath('AdviceRequest') } })
  @ApiAcceptedResponse({ type: Experiment })
  request(
    @TeamId() teamId: string,
    @Body() request: unknown,
    @Headers(IDEMPOTENCY_KEY) key?: string,
  ): Promise<Experiment> {
    return this.advice.request(teamId, request, key);
  }

  @Get()
  @ApiOperation({ summary: 'List advice, newest first' })
  @ApiPage(AdviceState)
  async list(
    @TeamId() teamId: string,
    @Query({ schema: listSchema }) { scheduleId, ...page }: z.output<typeof listSchema>,
  ): Promise<Page<object>> {
    const { items, nextCursor } = await this.advice.list(teamId, scheduleId, page);
    return { items: await Promise.all(items.map((item) => this.stateOf(item))), nextCursor };
  }

  @Get(':id')
  @ApiOperation({ summary: 'Get the status of an advice and, once it has succeeded, the advice' })
  @ApiOkResponse({ type: AdviceState })
  async get(@TeamId() teamId: string, @Param('id') id: string): Promise<object> {
    return this.stateOf(await this.advice.get(teamId, id));
  }

  @Get(':id/report')
  @ApiOperation({ summary: 'Get an advice as one HTML file' })
  @ApiProduces('text/html')
  @ApiOkResponse({ description: 'The report', schema: { type: 'string' } })
  async report(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Res() response: Response,
  ): Promise<void> {
    const experiment = await this.advice.get(teamId, id);
    const report = await this.advice.report(teamId, await this.advice.finished(experiment));
    response.set('Content-Security-Policy', `${REPORT_POLICY}; sandbox`);
    response.set('Content-Disposition', `inline; filename="${fileName(experiment, 'html')}"`);
    response.type('html').send(report);
  }

  private async stateOf(experiment: Experiment): Promise<object> {
    const { id, status, error, createdAt } = experiment;
    return { id, status, error, createdAt, ...(await this.advice.adviceOf(experiment)) };
  }
}
