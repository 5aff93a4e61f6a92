import { talliedWarnings, type WarningTally } from '../engine/experiment/warning-tally.js';
import type { Prisma } from '../platform/database/database.js';
import type { Experiment } from './experiment.types.js';

/** The columns that an answer leaves out. The documents among them can be large. */
export const omit = {
  scenario: true,
  params: true,
  abridged: true,
  definitionBytes: true,
  attempts: true,
  teamId: true,
  idempotencyKey: true,
  requestHash: true,
  finishedPoints: true,
  storedBytes: true,
  taskSeconds: true,
} as const;

export type ExperimentRow = Prisma.ExperimentGetPayload<{ omit: typeof omit }>;

export function toExperiment(row: ExperimentRow): Experiment {
  const { id, name, model, status, doneRuns, failedRuns, totalRuns, ...rest } = row;
  const progress = { done: doneRuns, failed: failedRuns, total: totalRuns };
  const warnings = talliedWarnings((row.warnings ?? {}) as WarningTally);
  return {
    id,
    name,
    model,
    status,
    progress,
    ...rest,
    warnings,
    best: row.best as Experiment['best'],
  };
}
