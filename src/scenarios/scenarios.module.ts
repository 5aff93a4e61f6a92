import { Module } from '@nestjs/common';
import { TeamsModule } from '../teams/teams.module.js';
import { TracesModule } from '../traces/traces.module.js';
import { ModelsController, ModelsResolver } from './models.js';
import { ScenarioChecker } from './scenario-checker.js';
import { ScenariosController } from './scenarios.controller.js';
import { ScenariosResolver } from './scenarios.resolver.js';
import { ScenariosService } from './scenarios.service.js';

@Module({
  imports: [TeamsModule, TracesModule],
  controllers: [ScenariosController, ModelsController],
  providers: [ScenariosService, ScenarioChecker, ScenariosResolver, ModelsResolver],
  exports: [ScenariosService, ScenarioChecker],
})
export class ScenariosModule {}
