import { Controller, Get, ServiceUnavailableException } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { Database } from '../platform/database/database.js';
import { whyNotReady } from '../platform/health.js';
import { Queues } from '../platform/queue/queues.js';
import { Access } from '../teams/access.guard.js';

@Controller('health')
@Access('public')
@ApiOkResponse({
  schema: { type: 'object', properties: { status: { type: 'string' } }, required: ['status'] },
})
export class HealthController {
  constructor(
    private readonly database: Database,
    private readonly queues: Queues,
  ) {}

  @Get('live')
  @ApiOperation({ summary: 'Whether the process answers', security: [] })
  live(): { status: string } {
    return { status: 'ok' };
  }

  @Get('ready')
  @ApiOperation({ summary: 'Whether Postgres and the queue answer', security: [] })
  async ready(): Promise<{ status: string }> {
    const fault = await whyNotReady(this.database, this.queues);
    if (fault) throw new ServiceUnavailableException(fault);
    return { status: 'ok' };
  }
}
