import { Module } from '@nestjs/common';
import { ScenariosModule } from '../scenarios/scenarios.module.js';
import { TeamsModule } from '../teams/teams.module.js';
import { Definitions } from './definitions.js';
import { Dispatcher } from './dispatcher.js';
import { ExperimentList } from './experiment-list.js';
import { ExperimentWriter } from './experiment-writer.js';
import { ExperimentsController } from './experiments.controller.js';
import { ExperimentsResolver } from './experiments.resolver.js';
import { ExperimentsService } from './experiments.service.js';

@Module({
  imports: [ScenariosModule, TeamsModule],
  controllers: [ExperimentsController],
  providers: [
    ExperimentsService,
    ExperimentList,
    ExperimentWriter,
    Definitions,
    Dispatcher,
    ExperimentsResolver,
  ],
  exports: [Definitions, ExperimentList, ExperimentsService, ExperimentWriter, Dispatcher],
})
export class ExperimentsModule {}
