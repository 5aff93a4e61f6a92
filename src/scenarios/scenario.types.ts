import { Float, ID, Int, ObjectType } from '@nestjs/graphql';
import { Described, OPTIONAL } from '../platform/graphql/described.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';

@ObjectType({ description: 'One revision of a named question: a model, its parameters, a sweep.' })
export class Scenario {
  @Described(ID, 'The same in every revision.')
  id!: string;

  @Described(Int, 'From 1; each edit makes the next.')
  revision!: number;

  @Described(String, 'What the team calls it.')
  name!: string;

  @Described(String, 'What it asks.', OPTIONAL)
  description?: string;

  @Described(String, 'The name of the model.')
  model!: string;

  @Described(JsonScalar, 'The parameters, as written.')
  params!: object;

  @Described(JsonScalar, 'The axes of the sweep, as written.')
  sweep!: object;

  @Described(Int, 'Runs of each point.')
  replications!: number;

  @Described(Float, 'The seed of every random stream.')
  seed!: number;

  @Described(JsonScalar, 'The goal to seek at each point.', OPTIONAL)
  solve?: object;

  @Described(JsonScalar, 'The search for the best combination, as written.', OPTIONAL)
  optimize?: object;

  @Described(Date, 'When the first revision was made.')
  createdAt!: Date;

  @Described(Date, 'When this revision was made.')
  updatedAt!: Date;
}

@ObjectType({ description: 'What a valid scenario would run.' })
export class ScenarioCheck {
  @Described(Int, 'Cells of the sweep, or the budget of `optimize`.')
  points!: number;

  @Described(Int, 'Points times replications.')
  runs!: number;

  @Described(JsonScalar, "The first point's parameters, with every default filled in.")
  params!: object;
}
