import { Controller, Delete, Get, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiCreatedResponse,
  ApiOkResponse,
  ApiOperation,
} from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { ApiPage, pageQuerySchema, type Page } from '../platform/http/paging.js';
import { Settings } from '../platform/settings.js';
import { TeamId } from '../teams/caller.js';
import { TraceUploads } from './trace-uploads.js';
import { Trace, traceFilterSchema, uploadQuerySchema, type UploadQuery } from './trace.types.js';
import { TracesService } from './traces.service.js';
import { withUploadedFile } from './uploaded-file.js';

const listSchema = pageQuerySchema.extend(traceFilterSchema.shape);
const deleteSchema = z.strictObject({
  force: z.stringbool().optional().describe('Even if scenarios or finished experiments use it'),
});

@Controller('v1/traces')
export class TracesController {
  constructor(
    private readonly settings: Settings,
    private readonly traces: TracesService,
    private readonly uploads: TraceUploads,
  ) {}

  @Post()
  @ApiOperation({ summary: 'Upload a trace, as the raw body or as the files of a form' })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiCreatedResponse({ type: Trace })
  upload(
    @TeamId() teamId: string,
    @Query({ schema: uploadQuerySchema }) query: UploadQuery,
    @Req() request: Request,
  ): Promise<Trace> {
    return withUploadedFile(request, this.settings.uploadTimeoutSeconds, (file) =>
      this.uploads.receive(teamId, query, file),
    );
  }

  @Get()
  @ApiOperation({ summary: 'List traces, newest first' })
  @ApiPage(Trace)
  list(
    @TeamId() teamId: string,
    @Query({ schema: listSchema }) query: z.output<typeof listSchema>,
  ): Promise<Page<Trace>> {
    return this.traces.list(teamId, query, query);
  }

  @Get(':id')
  @ApiOperation({ summary: 'Get a trace with its profile' })
  @ApiOkResponse({ type: Trace })
  get(@TeamId() teamId: string, @Param('id') id: string): Promise<Trace> {
    return this.traces.get(teamId, id);
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Delete a trace that nothing uses' })
  delete(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Query({ schema: deleteSchema }) { force = false }: z.output<typeof deleteSchema>,
  ): Promise<void> {
    return this.traces.delete(teamId, id, force);
  }
}
