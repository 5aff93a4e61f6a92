import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { AdviceModule } from '../advice/advice.module.js';
import { ExperimentsModule } from '../experiments/experiments.module.js';
import { InputPipe } from '../platform/http/input.pipe.js';
import { ProblemFilter } from '../platform/http/problem.filter.js';
import { ResultsModule } from '../results/results.module.js';
import { ScenariosModule } from '../scenarios/scenarios.module.js';
import { SchedulesModule } from '../schedules/schedules.module.js';
import { AccessGuard } from '../teams/access.guard.js';
import { TeamsModule } from '../teams/teams.module.js';
import { TracesModule } from '../traces/traces.module.js';
import { WebhooksModule } from '../webhooks/webhooks.module.js';
import { graphqlModule } from './graphql.js';
import { HealthController } from './health.controller.js';
import { MetricsController } from './metrics.controller.js';
import { Metrics } from './metrics.js';

@Module({
  imports: [
    TracesModule,
    ScenariosModule,
    ExperimentsModule,
    ResultsModule,
    AdviceModule,
    SchedulesModule,
    TeamsModule,
    WebhooksModule,
    graphqlModule(),
  ],
  controllers: [HealthController, MetricsController],
  providers: [
    Metrics,
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_PIPE, useClass: InputPipe },
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
})
export class ApiModule {}
