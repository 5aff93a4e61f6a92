import { Float, Int, ObjectType } from '@nestjs/graphql';
import type { Warning as EngineWarning, WarningCode } from '../engine/core/warning.js';
import { WARNING_CODES } from '../engine/core/warning.js';
import type { ResultWarning as EngineResultWarning } from '../engine/experiment/warning-tally.js';
import type { Best as EngineBest, UnmetGoal as EngineUnmetGoal } from '../engine/optimize/best.js';
import { Described, METRICS_BY_NAME, NULLABLE } from '../platform/graphql/described.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';

@ObjectType({ description: 'Why a result may mislead.' })
export class Warning implements EngineWarning {
  @Described(String, `One of ${WARNING_CODES.join(', ')}.`)
  code!: WarningCode;

  @Described(String, 'The cause, and what to do.')
  message!: string;
}

@ObjectType({ description: 'One kind of warning in a whole result.' })
export class ResultWarning extends Warning implements EngineResultWarning {
  @Described([Int], 'The indexes of the first 100 points that it concerns.')
  points!: readonly number[];

  @Described(Int, 'How many points it concerns.')
  pointCount!: number;
}

@ObjectType({ description: 'A goal that a point fails.' })
export class UnmetGoal implements EngineUnmetGoal {
  @Described(String, 'The name of the metric.')
  metric!: string;

  @Described(String, '"atLeast" or "atMost".')
  bound!: 'atLeast' | 'atMost';

  @Described(Float, 'The bound, in base units.')
  target!: number;

  @Described(Float, "The cautious end of the metric's interval.")
  value!: number;
}

@ObjectType({
  description: 'The best point that meets the goals or, where none does, the closest.',
})
export class Best implements EngineBest {
  @Described(Boolean, 'Whether it meets every goal.')
  met!: boolean;

  @Described(Int, 'Its place among the points.')
  index!: number;

  @Described(JsonScalar, 'The varied values under their keys, in base units.')
  params!: EngineBest['params'];

  @Described(JsonScalar, 'Every metric by name.', { schema: METRICS_BY_NAME })
  metrics!: EngineBest['metrics'];

  @Described([UnmetGoal], 'The goals that it fails.')
  unmet!: readonly UnmetGoal[];

  @Described(String, 'What to know before relying on it.', NULLABLE)
  note!: string | null;
}
