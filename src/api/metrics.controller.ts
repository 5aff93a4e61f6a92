import { Controller, ForbiddenException, Get, Header } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import { DEFAULT_TEAM_ID, TeamId } from '../teams/caller.js';
import { Metrics } from './metrics.js';

@Controller('metrics')
export class MetricsController {
  constructor(private readonly metrics: Metrics) {}

  /** They cover all teams. A read-only key of the default team spares Prometheus the admin key. */
  @Get()
  @Header('Content-Type', Registry.PROMETHEUS_CONTENT_TYPE)
  @ApiOperation({ summary: 'Prometheus metrics, for a key of the default team' })
  @ApiOkResponse({ content: { 'text/plain': { schema: { type: 'string' } } } })
  scrape(@TeamId() teamId: string): Promise<string> {
    if (teamId === DEFAULT_TEAM_ID) return this.metrics.scrape();
    throw new ForbiddenException('This needs a key of the default team.');
  }
}
