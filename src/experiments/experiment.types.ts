import { ID, Int, ObjectType } from '@nestjs/graphql';
import { z } from 'zod';
import { refuse } from '../engine/schema/validation.js';
import { ExperimentStatus } from '../platform/database/generated/enums.js';
import { Described, describeEnum, NULLABLE } from '../platform/graphql/described.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';
import { Best, ResultWarning } from './finding.types.js';

describeEnum(ExperimentStatus, 'ExperimentStatus', 'The last three are final.');

export const ExperimentSort = {
  createdAt: 'createdAt',
  name: 'name',
  model: 'model',
  runs: 'runs',
} as const;

describeEnum(ExperimentSort, 'ExperimentSort', 'What a list of experiments is ordered by.');

export const submissionSchema = z
  .strictObject({
    scenarioId: z.string().optional().describe('A stored scenario'),
    revision: z.int32().min(1).optional().describe('Its revision; the current one by default'),
    scenario: z.record(z.string(), z.unknown()).optional().describe('A scenario, given in place'),
  })
  .superRefine(({ scenarioId, revision, scenario }, context) => {
    if ((scenarioId === undefined) === (scenario === undefined)) {
      refuse(context, '', 'expected exactly one of scenarioId and scenario');
    } else if (scenario && revision) {
      refuse(context, 'revision', 'goes with scenarioId');
    }
  });

export const experimentFilterSchema = z.strictObject({
  status: z.enum(ExperimentStatus).optional(),
  model: z.string().optional(),
  scenarioId: z.guid().optional(),
  scheduleId: z.guid().optional(),
  search: z.string().max(200).optional().describe('Words that the name holds, in any case'),
  sort: z.enum(ExperimentSort).optional().describe('createdAt by default'),
  descending: z
    .union([z.boolean(), z.stringbool()])
    .optional()
    .describe('By default true for createdAt, and false for the others'),
});

export const renamingSchema = z.strictObject({ name: z.string().trim().min(1).max(200) });

export type Submission = z.output<typeof submissionSchema>;
export type ExperimentFilter = z.output<typeof experimentFilterSchema>;

@ObjectType({ description: 'How far an experiment is, counted in runs.' })
export class Progress {
  @Described(Int, 'Runs that gave a result.')
  done!: number;

  @Described(Int, 'Runs that failed.')
  failed!: number;

  @Described(Int, 'Points times replications. For `optimize`, its budget until it ends.')
  total!: number;
}

@ObjectType({ description: 'A submitted job, frozen as it was at submission.' })
export class Experiment {
  @Described(ID, 'The id.')
  id!: string;

  @Described(String, "The scenario's name, unless it was renamed.")
  name!: string;

  @Described(String, 'The name of the model.')
  model!: string;

  @Described(ExperimentStatus, 'It is `failed` if any run failed; the other points still stand.')
  status!: ExperimentStatus;

  @Described(Progress, 'How far it is.')
  progress!: Progress;

  @Described(Int, 'Of the runs that are done, those taken from earlier experiments.')
  reusedRuns!: number;

  @Described(String, 'The reason of the first failure.', NULLABLE)
  error!: string | null;

  @Described([ResultWarning], 'Why the points that have finished may mislead; each kind once.')
  warnings!: ResultWarning[];

  @Described(Int, 'With `optimize`, how many points have been tried.', NULLABLE)
  evaluations!: number | null;

  @Described(Best, 'With `optimize`, the answer; while it runs, the best so far.', NULLABLE)
  best!: Best | null;

  @Described([String], 'The swept parameters, slowest first, or those that `optimize` varies.')
  sweepKeys!: string[];

  @Described(Int, 'Runs of each point.')
  replications!: number;

  @Described(Int, 'The version of the engine that computes it.')
  engineVersion!: number;

  @Described(ID, 'The stored scenario that it came from.', NULLABLE)
  scenarioId!: string | null;

  @Described(Int, 'The revision of that scenario.', NULLABLE)
  scenarioRevision!: number | null;

  @Described(ID, 'The schedule that submitted it.', NULLABLE)
  scheduleId!: string | null;

  @Described(ID, 'The experiment that it retries.', NULLABLE)
  retryOf!: string | null;

  @Described(Date, 'When it was submitted.')
  createdAt!: Date;

  @Described(Date, 'When a worker first took it up.', NULLABLE)
  startedAt!: Date | null;

  @Described(Date, 'When it reached its final status.', NULLABLE)
  finishedAt!: Date | null;
}

@ObjectType({ description: 'What an experiment froze.' })
export class ExperimentDefinition {
  @Described(JsonScalar, 'The scenario document.')
  scenario!: unknown;

  @Described(JsonScalar, "The first point's parameters, with every default filled in.")
  params!: unknown;

  @Described([ID], 'The traces that its names stood for.')
  traceIds!: string[];
}
