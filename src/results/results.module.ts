import { Module } from '@nestjs/common';
import { ExperimentsModule } from '../experiments/experiments.module.js';
import { SchedulesModule } from '../schedules/schedules.module.js';
import { AnalysisService } from './analysis.service.js';
import { ChartResolver } from './chart.resolver.js';
import { ChartsService } from './charts.service.js';
import { ExperimentWatcher } from './experiment-watcher.js';
import { PointStore } from './point-store.js';
import { PointResolver } from './point.resolver.js';
import { ResultsController } from './results.controller.js';
import { ResultsService } from './results.service.js';
import { ExperimentSearchResolver, TeamSearchResolver } from './search.resolver.js';
import { PointSearch } from './search/point-search.js';
import { SubscriptionsResolver } from './subscriptions.resolver.js';

@Module({
  imports: [ExperimentsModule, SchedulesModule],
  controllers: [ResultsController],
  providers: [
    PointStore,
    PointSearch,
    ResultsService,
    AnalysisService,
    ChartsService,
    ExperimentWatcher,
    PointResolver,
    ChartResolver,
    ExperimentSearchResolver,
    TeamSearchResolver,
    SubscriptionsResolver,
  ],
  exports: [PointStore],
})
export class ResultsModule {}
