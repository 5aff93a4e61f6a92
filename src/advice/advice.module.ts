import { Module } from '@nestjs/common';
import { ExperimentsModule } from '../experiments/experiments.module.js';
import { ResultsModule } from '../results/results.module.js';
import { TracesModule } from '../traces/traces.module.js';
import { AdviceController } from './advice.controller.js';
import { AdviceResolver, ExperimentAdviceResolver } from './advice.resolver.js';
import { AdviceService } from './advice.service.js';

@Module({
  imports: [ExperimentsModule, ResultsModule, TracesModule],
  controllers: [AdviceController],
  providers: [AdviceService, ExperimentAdviceResolver, AdviceResolver],
})
export class AdviceModule {}
