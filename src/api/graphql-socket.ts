import { UnauthorizedException } from '@nestjs/common';
import type { GraphQLWsSubscriptionsConfig } from '@nestjs/graphql';
import {
  validate,
  type GraphQLError,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLSchema,
} from 'graphql';
import { CloseCode, type Context, type SubscribePayload } from 'graphql-ws';
import type { Extra } from 'graphql-ws/use/ws';
import { WebSocketServer, type WebSocket } from 'ws';
import { TooManyRequests } from '../platform/http/problem.js';
import type { Log } from '../platform/log.js';
import { repeat, type Stop } from '../platform/repeat.js';
import type { Authenticator } from '../teams/authenticator.js';
import type { Authenticated } from '../teams/caller.js';
import { errorFormatter, publicError, resultText } from './graphql-errors.js';
import { checkCost, parseWithinLimits } from './graphql-limits.js';
import { ResultSocket } from './result-socket.js';

const MAX_MESSAGE_BYTES = 1e6;
const MAX_OPERATIONS = 200;
const KEY_CHECK_MS = 500;

type Connection = Context<Record<string, unknown> | undefined, unknown>;

interface KeyInUse {
  readonly sockets: Set<WebSocket>;
  readonly stop: Stop;
}

/** GraphQL over a WebSocket, under the same keys, rates and limits as over HTTP. */
export class GraphqlSocket {
  private readonly keysInUse = new Map<string, KeyInUse>();

  constructor(
    private readonly authenticator: Authenticator,
    private readonly schema: () => GraphQLSchema,
    private readonly log: Log,
  ) {}

  options(): GraphQLWsSubscriptionsConfig {
    return {
      server: new WebSocketServer({
        noServer: true,
        maxPayload: MAX_MESSAGE_BYTES,
        WebSocket: ResultSocket,
      }),
      onNext: ({ extra }, _id, _payload, _args, result) =>
        ((extra as Extra).socket as ResultSocket).blankFor(this.textOf(result)),
      onConnect: (connection) => this.connect(connection),
      onSubscribe: (connection, _, payload) =>
        this.prepare(connection, payload).catch((error: unknown) => [publicError(error, this.log)]),
    };
  }

  /** Nest formats the errors only of a result that is left to it. */
  private textOf(result: ExecutionResult): string {
    const format = errorFormatter(this.log);
    const errors = result.errors?.map((error) => {
      const extensions = { code: 'INTERNAL_SERVER_ERROR', ...error.extensions };
      return format({ ...error.toJSON(), extensions }, error);
    });
    return resultText({ ...result, errors }, this.log);
  }

  private async connect(connection: Connection): Promise<boolean> {
    const { socket } = connection.extra as Extra;
    const authorization = authorizationOf(connection);
    if ((await this.isRefused(authorization)) || socket.readyState !== socket.OPEN) return false;
    const { sockets, stop } = this.keysInUse.get(authorization) ?? this.watchKey(authorization);
    sockets.add(socket);
    socket.once('close', () => {
      sockets.delete(socket);
      if (sockets.size > 0) return;
      this.keysInUse.delete(authorization);
      void stop();
    });
    return true;
  }

  /** Closes a key's sockets once it is revoked, through whichever API process. */
  private watchKey(authorization: string): KeyInUse {
    const sockets = new Set<WebSocket>();
    const stop = repeat(this.log, 'check a key', KEY_CHECK_MS, async () => {
      if (!(await this.isRefused(authorization))) return;
      for (const socket of sockets) socket.close(CloseCode.Forbidden, 'Forbidden');
    });
    this.keysInUse.set(authorization, { sockets, stop });
    return { sockets, stop };
  }

  /** While the database is away no key can be judged; but then no operation is admitted either. */
  private isRefused(authorization: string): Promise<boolean> {
    return this.authenticator.identify(authorization).then(
      () => false,
      (error: unknown) => error instanceof UnauthorizedException,
    );
  }

  private async prepare(
    connection: Connection,
    { query, variables, operationName }: SubscribePayload,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> {
    if (Object.keys(connection.subscriptions).length > MAX_OPERATIONS) {
      throw new TooManyRequests(
        `A socket carries at most ${MAX_OPERATIONS} operations at once.`,
        1,
      );
    }
    const contextValue: Authenticated = {
      caller: await this.authenticator.admit(authorizationOf(connection)),
    };
    const schema = this.schema();
    const document = parseWithinLimits(query);
    const errors = validate(schema, document);
    if (errors.length > 0) return errors;
    const operation = { schema, document, operationName, variableValues: variables, contextValue };
    checkCost(operation);
    return operation;
  }
}

/** A browser cannot set a header on a WebSocket, so the key may also come with its first message. */
function authorizationOf({ connectionParams = {}, extra }: Connection): string {
  const [, given] =
    Object.entries(connectionParams).find(([name]) => name.toLowerCase() === 'authorization') ?? [];
  return typeof given === 'string' ? given : ((extra as Extra).request.headers.authorization ?? '');
}
