import { pipeline } from 'node:stream/promises';
import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProduces } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { refuse } from '../engine/schema/validation.js';
import { ExperimentsService } from '../experiments/experiments.service.js';
import { fileName } from '../platform/http/file-name.js';
import { MAX_PAGE_SIZE, pageQuerySchema } from '../platform/http/paging.js';
import { CHART_FORMATS, chartChoicesSchema } from '../reports/chart-choices.js';
import { TeamId } from '../teams/caller.js';
import { ChartsService } from './charts.service.js';
import { Results } from './result.types.js';
import { ResultsService } from './results.service.js';

const resultsSchema = z
  .strictObject({
    format: z.enum(['json', 'csv']).default('json').describe('CSV has every point, and no details'),
    limit: pageQuerySchema.shape.limit.unwrap().optional().describe(`${MAX_PAGE_SIZE} by default`),
    cursor: pageQuerySchema.shape.cursor,
    details: z.stringbool().optional().describe("false leaves each point's details empty"),
  })
  .superRefine(({ format, limit, cursor, details }, context) => {
    const [field] = Object.entries({ limit, cursor, details }).find(([, given]) => given) ?? [];
    if (format === 'csv' && field) refuse(context, field, 'does not apply to CSV');
  });

const chartSchema = chartChoicesSchema.extend({ format: z.enum(CHART_FORMATS).default('svg') });

const CHART_FILES = {
  svg: { type: 'image/svg+xml', extension: 'svg' },
  png: { type: 'image/png', extension: 'png' },
  'vega-lite': { type: 'application/json', extension: 'vl.json' },
};

@Controller('v1/experiments/:id')
export class ResultsController {
  constructor(
    private readonly experiments: ExperimentsService,
    private readonly service: ResultsService,
    private readonly charts: ChartsService,
  ) {}

  @Get('results')
  @ApiOperation({ summary: 'Get the points that have finished' })
  @ApiProduces('application/json', 'text/csv')
  @ApiOkResponse({ type: Results })
  async results(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Query({ schema: resultsSchema }) query: z.output<typeof resultsSchema>,
    @Res() response: Response,
  ): Promise<void> {
    const experiment = await this.experiments.get(teamId, id);
    const { format, limit = MAX_PAGE_SIZE, ...rest } = query;
    if (format === 'json') {
      response.json(await this.service.results(experiment, { limit, ...rest }));
      return;
    }
    const csv = await this.service.csv(experiment);
    response.attachment(fileName(experiment, 'csv'));
    await pipeline(csv, response).catch((error: NodeJS.ErrnoException) => {
      // A client that hangs up is no fault of ours.
      if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
    });
  }

  @Get('chart')
  @ApiOperation({ summary: 'Draw the points that have finished' })
  @ApiProduces(...Object.values(CHART_FILES).map(({ type }) => type))
  @ApiOkResponse({ description: 'The chart', schema: { type: 'string', format: 'binary' } })
  async chart(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Query({ schema: chartSchema }) { format, ...choices }: z.output<typeof chartSchema>,
    @Res() response: Response,
  ): Promise<void> {
    const experiment = await this.experiments.get(teamId, id);
    const chart = await this.charts.draw(teamId, experiment, choices, format);
    const { type, extension } = CHART_FILES[format];
    response.set('Content-Disposition', `inline; filename="${fileName(experiment, extension)}"`);
    response.type(type).send(Buffer.from(chart));
  }
}
