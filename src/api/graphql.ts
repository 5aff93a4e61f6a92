import type { ApolloServerPlugin } from '@apollo/server';
import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo';
import type { DynamicModule } from '@nestjs/common';
import { GraphQLModule } from '@nestjs/graphql';
import type { Request } from 'express';
import { GraphQLError, type GraphQLSchema } from 'graphql';
import { Log } from '../platform/log.js';
import { Authenticator } from '../teams/authenticator.js';
import type { Authenticated } from '../teams/caller.js';
import { TeamsModule } from '../teams/teams.module.js';
import { errorFormatter, resultText } from './graphql-errors.js';
import { checkCost, parseWithinLimits } from './graphql-limits.js';
import { withPacedLists } from './graphql-pacing.js';
import { GraphqlSocket } from './graphql-socket.js';

export function graphqlModule(): DynamicModule {
  return GraphQLModule.forRootAsync<ApolloDriverConfig>({
    driver: ApolloDriver,
    imports: [TeamsModule],
    inject: [Authenticator, Log],
    useFactory: configure,
  });
}

function configure(authenticator: Authenticator, log: Log): ApolloDriverConfig {
  // The socket needs the schema, which Nest builds only after it has these options.
  let schema: GraphQLSchema;
  return {
    autoSchemaFile: true,
    sortSchema: true,
    transformSchema: (built) => (schema = withPacedLists(built)),
    graphiql: false,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    autoTransformHttpErrors: false,
    formatError: errorFormatter(log),
    stringifyResult: (result) => `${resultText(result, log)}\n`,
    // Keys come in a header that a browser never adds by itself, so there is nothing to forge.
    csrfPrevention: false,
    persistedQueries: false,
    context: ({ req }: { req: Request & Authenticated }): Authenticated => {
      checkSize(req);
      return { caller: req.caller };
    },
    plugins: [costLimit],
    subscriptions: { 'graphql-ws': new GraphqlSocket(authenticator, () => schema, log).options() },
  };
}

/** Making the context is the one step that comes before Apollo parses and validates. */
function checkSize({ method, body, query: search }: Request): void {
  const { query } = Object(method === 'GET' ? search : body) as { query?: unknown };
  try {
    if (typeof query === 'string') parseWithinLimits(query);
  } catch (error) {
    // Apollo reports a syntax error itself, with its usual code.
    if (!(error instanceof GraphQLError) || error.extensions.code) throw error;
  }
}

const costLimit: ApolloServerPlugin = {
  requestDidStart: async () => ({
    didResolveOperation: async ({ schema, document, request: { operationName, variables } }) =>
      checkCost({ schema, document, operationName, variableValues: variables }),
  }),
};
