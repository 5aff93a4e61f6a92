import { Float, ObjectType } from '@nestjs/graphql';
import { Described, NULLABLE } from '../platform/graphql/described.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';

const OWNERS_DECISION = 'Set for what only the owner of the content can allow: a longer lifetime.';

@ObjectType({ description: 'One way to run a cache, measured after the warm-up.' })
export class AdviceSetup {
  @Described(JsonScalar, 'Those of cdn without the workload, in base units.')
  params!: object;

  @Described(JsonScalar, 'The metrics of cdn by name, each `{mean, ci95}`.')
  metrics!: object;

  @Described(Float, 'The bytes of all caches together; null where they are not limited.', NULLABLE)
  space!: number | null;

  @Described(Boolean, 'Whether it meets the goals.')
  met!: boolean;
}

@ObjectType({ description: "A difference from today's cache." })
class AdviceChange {
  @Described(String, 'What to do.')
  text!: string;

  @Described(Boolean, OWNERS_DECISION)
  ownersDecision!: boolean;
}

@ObjectType({ description: 'The recommended way to run a cache.' })
export class Recommendation extends AdviceSetup {
  @Described([Float], 'Where the space would lie on other nights like this one.', NULLABLE)
  spaceInterval!: readonly [number, number] | null;

  @Described([AdviceChange], 'What to change.')
  changes!: AdviceChange[];

  @Described(String, "The lines to put in the server's configuration.")
  config!: string;
}

@ObjectType({ description: 'What could be done in place of the recommendation.' })
export class AdviceAlternative extends AdviceSetup {
  @Described(String, 'How it differs.')
  text!: string;

  @Described(String, 'What it gains and costs.')
  effect!: string;

  @Described(Boolean, 'False where the server cannot do it.')
  available!: boolean;

  @Described(Boolean, OWNERS_DECISION)
  ownersDecision!: boolean;
}
