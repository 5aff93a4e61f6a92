import { Body, Controller, Delete, Get, HttpCode, Param, Post, Put, Query } from '@nestjs/common';
import {
  ApiBody,
  ApiCreatedResponse,
  ApiOkResponse,
  ApiOperation,
  getSchemaPath,
} from '@nestjs/swagger';
import { z } from 'zod';
import { ApiPage, pageQuerySchema, type Page, type PageQuery } from '../platform/http/paging.js';
import { Access } from '../teams/access.guard.js';
import { TeamId } from '../teams/caller.js';
import { Scenario, ScenarioCheck } from './scenario.types.js';
import { ScenariosService } from './scenarios.service.js';

// Only documented here: the service checks the document, together with every point of its sweep.
const ScenarioBody = ApiBody({ schema: { $ref: getSchemaPath('ScenarioDocument') } });

@Controller('v1/scenarios')
export class ScenariosController {
  constructor(private readonly scenarios: ScenariosService) {}

  @Post()
  @ApiOperation({ summary: 'Create a scenario' })
  @ScenarioBody
  @ApiCreatedResponse({ type: Scenario })
  create(@TeamId() teamId: string, @Body() document: unknown): Promise<Scenario> {
    return this.scenarios.create(teamId, document);
  }

  @Post('check')
  @HttpCode(200)
  @Access('reader')
  @ApiOperation({ summary: 'Check a scenario without storing it' })
  @ScenarioBody
  @ApiOkResponse({ type: ScenarioCheck })
  check(@TeamId() teamId: string, @Body() document: unknown): Promise<ScenarioCheck> {
    return this.scenarios.check(teamId, document);
  }

  @Put(':id')
  @ApiOperation({ summary: 'Make a new revision of a scenario' })
  @ScenarioBody
  @ApiOkResponse({ type: Scenario })
  update(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Body() document: unknown,
  ): Promise<Scenario> {
    return this.scenarios.update(teamId, id, document);
  }

  @Get()
  @ApiOperation({ summary: 'List scenarios, newest first' })
  @ApiPage(Scenario)
  list(
    @TeamId() teamId: string,
    @Query({ schema: pageQuerySchema }) page: PageQuery,
  ): Promise<Page<Scenario>> {
    return this.scenarios.list(teamId, page);
  }

  @Get(':id')
  @ApiOperation({ summary: 'Get the current revision of a scenario' })
  @ApiOkResponse({ type: Scenario })
  get(@TeamId() teamId: string, @Param('id') id: string): Promise<Scenario> {
    return this.scenarios.get(teamId, id);
  }

  @Get(':id/revisions')
  @ApiOperation({ summary: 'List the revisions of a scenario, newest first' })
  @ApiPage(Scenario)
  revisions(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Query({ schema: pageQuerySchema }) page: PageQuery,
  ): Promise<Page<Scenario>> {
    return this.scenarios.revisions(teamId, id, page);
  }

  @Get(':id/revisions/:revision')
  @ApiOperation({ summary: 'Get one revision of a scenario' })
  @ApiOkResponse({ type: Scenario })
  revision(
    @TeamId() teamId: string,
    @Param('id') id: string,
    @Param('revision', { schema: z.coerce.number().pipe(z.int32()) }) revision: number,
  ): Promise<Scenario> {
    return this.scenarios.get(teamId, id, revision);
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Delete a scenario; its experiments stay' })
  delete(@TeamId() teamId: string, @Param('id') id: string): Promise<void> {
    return this.scenarios.delete(teamId, id);
  }
}
