import { Args, ID, Int, Mutation, Query, Resolver } from '@nestjs/graphql';
import { Spending, type Spend } from '../platform/graphql/answer-size.js';
import { IdArg, OptionalArg } from '../platform/graphql/arguments.js';
import {
  connect,
  connectionType,
  PageArgs,
  type Connection,
} from '../platform/graphql/connection.js';
import { JsonScalar } from '../platform/graphql/json-scalar.js';
import { byId } from '../platform/http/paging.js';
import { TeamId } from '../teams/caller.js';
import { Scenario, ScenarioCheck } from './scenario.types.js';
import { byRevision, ScenariosService } from './scenarios.service.js';

const ScenarioConnection = connectionType(Scenario, 'Scenario');

const DocumentArg = (): ParameterDecorator =>
  Args('scenario', { type: () => JsonScalar, description: 'The document, as in a scenario file.' });

@Resolver()
export class ScenariosResolver {
  constructor(private readonly service: ScenariosService) {}

  @Query(() => Scenario, { description: 'A scenario.' })
  scenario(
    @TeamId() teamId: string,
    @IdArg() id: string,
    @Spending('scenarios') spend: Spend,
    @OptionalArg('revision', Int, 'The current one if left out.') revision?: number,
  ): Promise<Scenario> {
    return this.service.get(teamId, id, revision, spend);
  }

  @Query(() => ScenarioConnection, { description: "The team's scenarios, newest first." })
  scenarios(
    @TeamId() teamId: string,
    @Args() page: PageArgs,
    @Spending('scenarios') spend: Spend,
  ): Promise<Connection<Scenario>> {
    return connect(page, (query) => this.service.list(teamId, query, spend), byId);
  }

  @Query(() => ScenarioConnection, { description: 'The revisions of a scenario, newest first.' })
  scenarioRevisions(
    @TeamId() teamId: string,
    @IdArg() id: string,
    @Args() page: PageArgs,
    @Spending('scenarios') spend: Spend,
  ): Promise<Connection<Scenario>> {
    return connect(page, (query) => this.service.revisions(teamId, id, query, spend), byRevision);
  }

  @Query(() => ScenarioCheck, { description: 'Checks a scenario without storing it.' })
  checkScenario(
    @TeamId() teamId: string,
    @DocumentArg() document: unknown,
  ): Promise<ScenarioCheck> {
    return this.service.check(teamId, document);
  }

  @Mutation(() => Scenario, { description: 'Creates a scenario.' })
  createScenario(@TeamId() teamId: string, @DocumentArg() document: unknown): Promise<Scenario> {
    return this.service.create(teamId, document);
  }

  @Mutation(() => Scenario, { description: 'Makes a new revision of a scenario.' })
  updateScenario(
    @TeamId() teamId: string,
    @IdArg() id: string,
    @DocumentArg() document: unknown,
  ): Promise<Scenario> {
    return this.service.update(teamId, id, document);
  }

  @Mutation(() => ID, { description: 'Deletes a scenario. Its experiments stay.' })
  async deleteScenario(@TeamId() teamId: string, @IdArg() id: string): Promise<string> {
    await this.service.delete(teamId, id);
    return id;
  }
}
