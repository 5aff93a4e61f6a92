import { Float, ID, Int, ObjectType } from '@nestjs/graphql';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import type { Summary } from '../engine/statistics/summary.js';
import type { PointResult } from '../engine/experiment/point-result.js';
import type { Solution as EngineSolution } from '../engine/experiment/seek-goal.js';
import { Best, ResultWarning, Warning } from '../experiments/finding.types.js';
import { Described, METRICS_BY_NAME, NULLABLE } from '../platform/graphql/described.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';

@ObjectType({ description: 'A metric summarised over the runs of a point.' })
export class MetricSummary implements Summary {
  @Described(Float, 'The mean over the runs.')
  mean!: number;

  @Described(Float, 'The sample standard deviation; null for a single run.', NULLABLE)
  stddev!: number | null;

  @Described(
    [Float],
    'The 95% interval, [low, high]; null for a single run on no sample.',
    NULLABLE,
  )
  ci95!: readonly [number, number] | null;

  @Described(Int, 'The number of runs.')
  n!: number;
}

@ObjectType({ description: 'The outcome of seeking a goal at one point.' })
export class Solution implements EngineSolution {
  @Described(Float, 'The value that meets the goal or, where none does, the closest.')
  value!: number;

  @Described(Boolean, 'Whether the goal was met.')
  met!: boolean;

  @Described(Int, 'How many values were tried.')
  evaluations!: number;

  @Described(Float, 'The step between the values that could be tried.')
  precision!: number;

  @Described(Boolean, 'False where the metric both rose and fell.')
  monotone!: boolean;

  @Described(String, 'What to know before relying on the value.', NULLABLE)
  note!: string | null;
}

@ObjectType({ description: 'One finished cell of a sweep.' })
export class Point {
  bytes!: number;
  detailsBytes!: number;

  @Described(ID, 'The experiment that it belongs to.')
  experimentId!: string;

  @Described(Int, 'Its place in the sweep, from 0.')
  index!: number;

  @Described(JsonScalar, 'The swept values under their sweep keys, in base units.')
  params!: PointResult['params'];

  @Described(JsonScalar, 'Every metric by name.')
  metrics!: PointResult['metrics'];

  @Described(Solution, 'Where the scenario seeks a goal.', NULLABLE)
  solution?: Solution;

  @Described(Float, 'Where `optimize` tried it on a sample: the share of the objects.', NULLABLE)
  sampleRate?: number;

  @Described([Warning], 'Why its metrics may mislead.')
  warnings!: Warning[];

  @Described(String, 'Why the point failed. It then has no metrics.', NULLABLE)
  error?: string;
}

/** A point as REST gives it. */
class ResultPoint implements PointResult {
  @ApiProperty({
    type: 'object',
    additionalProperties: true,
    description: 'The swept values under their sweep keys, in base units',
  })
  params!: PointResult['params'];

  @ApiProperty({ ...METRICS_BY_NAME, description: 'Every metric that applies, by name' })
  metrics!: PointResult['metrics'];

  @ApiProperty({
    type: 'object',
    additionalProperties: true,
    description: 'What is not a single number, from the first replication',
  })
  details!: PointResult['details'];

  @ApiPropertyOptional({ description: 'Where the scenario seeks a goal' })
  solution?: Solution;

  @ApiPropertyOptional({ description: 'Where optimize tried it on a sample: the share of objects' })
  sampleRate?: number;

  @ApiPropertyOptional({ type: [Warning], description: 'Why its metrics may mislead' })
  warnings?: readonly Warning[];

  @ApiPropertyOptional({ description: 'Why the point failed. It then has no metrics' })
  error?: string;
}

export class Results {
  @ApiProperty()
  model!: string;

  @ApiProperty({ type: [ResultWarning], description: 'Of all the points, on every page' })
  warnings!: ResultWarning[];

  @ApiProperty({ type: 'integer', required: false, description: 'With optimize: points tried' })
  evaluations?: number;

  @ApiProperty({ type: Best, required: false, nullable: true, description: 'With optimize' })
  best?: Best | null;

  @ApiProperty({ type: [ResultPoint] })
  points!: PointResult[];

  @ApiProperty({ type: String, nullable: true })
  nextCursor!: string | null;
}
