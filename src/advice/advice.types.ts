import { Float, Int, ObjectType } from '@nestjs/graphql';
import { IntersectionType, PartialType, PickType } from '@nestjs/swagger';
import { Experiment } from '../experiments/experiment.types.js';
import { Described, NULLABLE } from '../platform/graphql/described.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';
import { Warning } from '../experiments/finding.types.js';
import { AdviceFit, AdviceLog, AdviceMisses } from './log.types.js';
import { AdviceAlternative, AdviceSetup, Recommendation } from './setup.types.js';

@ObjectType({ description: 'A goal of an advice.' })
class AdviceGoal {
  @Described(String, 'A metric of cdn.')
  metric!: string;

  @Described(String, '"atLeast" or "atMost".')
  bound!: string;

  @Described(Float, 'In base units.')
  target!: number;

  @Described(Boolean, 'Whether the recommendation meets it.')
  met!: boolean;
}

@ObjectType({ description: 'One metric by the space of all caches.' })
class AdviceCurve {
  @Described(String, 'A metric of cdn.')
  metric!: string;

  @Described([Float], 'Bytes.')
  space!: number[];

  @Described([Float], 'The metric under the recommended settings.')
  recommended!: number[];

  @Described([Float], "Under today's settings; null where those are the same.", NULLABLE)
  today!: number[] | null;
}

@ObjectType({ description: 'The machines that carry the busiest interval with one of them down.' })
class AdviceMachines {
  @Described(Int, 'The spare one included.')
  machines!: number;

  @Described(Int, 'Disks in each machine.')
  disksEach!: number;

  @Described(Int, 'Disks in all.')
  disks!: number;

  @Described(String, '"link", "disks" or "space".')
  limitedBy!: string;

  @Described(JsonScalar, 'The interval: its start `at` and its `seconds`, and its `rate` in bit/s.')
  busiest!: object;

  @Described(Float, 'Reads a second in that interval.')
  reads!: number;

  @Described(Float, 'The most reads a second that one machine admits.')
  readsEach!: number;
}

@ObjectType({ description: 'What to change in a cache, from its log.' })
export class Advice {
  @Described(String, 'The advice in a sentence.')
  answer!: string;

  @Described(String, 'What to know first, where the log cannot bear the answer out.', NULLABLE)
  caveat!: string | null;

  @Described(String, "The log's name.")
  name!: string;

  @Described(String, 'Whose rules were simulated.')
  server!: string;

  @Described(AdviceLog, 'What was read.')
  log!: AdviceLog;

  @Described([AdviceGoal], 'What was asked for.')
  goals!: AdviceGoal[];

  @Described(AdviceFit, "Today's cache; null without a cache status.", NULLABLE)
  fit!: AdviceFit | null;

  @Described(AdviceSetup, 'The fitted cache, measured as the recommendation is.', NULLABLE)
  today!: AdviceSetup | null;

  @Described(
    [AdviceMisses],
    "Today's causes, or without a fit the recommendation's. Largest first.",
  )
  misses!: AdviceMisses[];

  @Described(Recommendation, 'The cheapest way to meet the goals, or the closest.')
  best!: Recommendation;

  @Described([AdviceAlternative], 'Other changes, each with what it gains and costs.')
  alternatives!: AdviceAlternative[];

  @Described(AdviceCurve, 'What more or less space would give.')
  curve!: AdviceCurve;

  @Described(AdviceMachines, 'Null unless a machine was described.', NULLABLE)
  machines!: AdviceMachines | null;

  @Described(String, 'What the intervals mean and leave out.')
  intervals!: string;

  @Described([Warning], 'Why the advice may mislead.')
  warnings!: Warning[];

  @Described(JsonScalar, 'A cdn scenario that reproduces the recommendation.')
  scenario!: object;
}

/** The advice's own fields are there once it has succeeded. */
export class AdviceState extends IntersectionType(
  PickType(Experiment, ['id', 'status', 'error', 'createdAt']),
  PartialType(Advice),
) {}
