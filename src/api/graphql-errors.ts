import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { toGraphQLError } from '../platform/http/problem.filter.js';
import { toProblem } from '../platform/http/problem.js';
import { stringify } from '../platform/json-text.js';
import type { Log } from '../platform/log.js';

/** What a client may know of an error. Anything unforeseen goes to the log instead. */
export function publicError(error: unknown, log: Log): GraphQLError {
  if (error instanceof GraphQLError) return error;
  const problem = toProblem(error);
  if (problem.status === 500) log.error('a request failed', error);
  return toGraphQLError(problem);
}

/** A result as JSON, or else the reason why it cannot be sent. */
export function resultText(result: unknown, log: Log): string {
  try {
    return stringify(result);
  } catch (error) {
    return stringify({ data: null, errors: [publicError(error, log)] });
  }
}

/** Nest's exception filter sees only root fields, and neither nested ones nor a stream's events. */
export function errorFormatter(
  log: Log,
): (formatted: GraphQLFormattedError, error: unknown) => GraphQLFormattedError {
  return (formatted, error) => {
    const cause = unwrapResolverError(error);
    const thrown = cause instanceof GraphQLError ? unexplained(cause) : cause;
    if (thrown === undefined) return formatted;
    const { message, extensions } = publicError(thrown, log);
    return { message, locations: formatted.locations, path: formatted.path, extensions };
  };
}

/** The foreign error that GraphQL has wrapped, message and all, if there is one. */
function unexplained({ originalError }: GraphQLError): Error | undefined {
  return originalError instanceof GraphQLError ? unexplained(originalError) : originalError;
}
