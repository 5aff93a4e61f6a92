import { Module } from '@nestjs/common';
import { ExperimentsModule } from '../experiments/experiments.module.js';
import { ScenariosModule } from '../scenarios/scenarios.module.js';
import { BatchClaims } from './batch-claims.js';
import { BatchExecutor } from './batch-executor.js';
import { BatchRecorder } from './batch-recorder.js';
import { BatchRepair } from './batch-repair.js';
import { BatchWorker } from './batch-worker.js';
import { EngineUpgrade } from './engine-upgrade.js';
import { TraceCache } from './trace-cache.js';

@Module({
  imports: [ExperimentsModule, ScenariosModule],
  providers: [
    BatchWorker,
    BatchClaims,
    BatchExecutor,
    BatchRecorder,
    BatchRepair,
    EngineUpgrade,
    TraceCache,
  ],
})
export class WorkerModule {}
