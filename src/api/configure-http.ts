import type { Server } from 'node:http';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Request, RequestHandler, Response } from 'express';
import helmet from 'helmet';
import { pinoHttp } from 'pino-http';
import { stringify } from '../platform/json-text.js';
import { Log } from '../platform/log.js';
import { Queues } from '../platform/queue/queues.js';
import { Settings } from '../platform/settings.js';
import { Authenticator } from '../teams/authenticator.js';
import type { Authenticated } from '../teams/caller.js';
import { Metrics } from './metrics.js';
import { serveOpenApi } from './openapi.js';
import { pages } from './pages.js';
import { QUEUE_VIEW_PATH, queueView } from './queue-view.js';
import { parseBody } from './request-body.js';

/** Node's five minutes would cut off a large upload. */
const REQUEST_TIMEOUT_MS = 6 * 3_600_000;

/** Longer than a proxy's, which is 60 to 600 s: if we hang up first, it may answer 502. */
const KEEP_ALIVE_MS = 620_000;

/** Everything that a request passes through before it reaches a controller or a resolver. */
export function configureHttp(app: NestExpressApplication): void {
  const authenticator = app.get(Authenticator);
  const { corsOrigins } = app.get(Settings);
  const authenticate: RequestHandler = async (request, _, next) => {
    (request as Authenticated).caller = await authenticator.admit(request.get('Authorization'));
    next();
  };

  setTimeouts(app.getHttpServer());
  app.getHttpAdapter().getInstance().response.json = sendJson;
  app.use(logRequests(app.get(Log)), app.get(Metrics).timeRequests, securityHeaders());
  if (corsOrigins.length > 0) {
    const origin = corsOrigins.includes('*') ? '*' : corsOrigins;
    app.enableCors({ origin, exposedHeaders: ['Retry-After', 'Content-Disposition'] });
  }
  serveOpenApi(app);
  app.use(pages());
  app.use(QUEUE_VIEW_PATH, queueView(app.get(Queues), authenticator));
  // The key is checked first, so that a stranger cannot have us read a large body.
  app.use(['/v1', '/graphql', '/metrics'], authenticate, parseBody);
}

function sendJson(this: Response, body: unknown): Response {
  const text = stringify(body);
  return (this.get('Content-Type') ? this : this.type('json')).send(text);
}

function setTimeouts(server: Server): void {
  server.requestTimeout = REQUEST_TIMEOUT_MS;
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  // A connection that was busy when the stop began must not be kept alive afterwards.
  server.on('request', (_, response) =>
    response.on('close', () => server.listening || server.closeIdleConnections()),
  );
}

function securityHeaders(): RequestHandler {
  // Reelsim speaks plain HTTP; whatever adds TLS in front of it decides the rest.
  return helmet({
    strictTransportSecurity: false,
    contentSecurityPolicy: {
      directives: {
        upgradeInsecureRequests: null,
        fontSrc: ["'self'", 'data:'],
        imgSrc: ["'self'", 'data:', 'blob:'],
        styleSrc: ["'self'", "'unsafe-inline'"],
      },
    },
  });
}

function logRequests({ pino }: Log): RequestHandler {
  return pinoHttp<Request, Response>({
    logger: pino,
    // Reads are many, since clients poll; they show at the debug level unless they go wrong.
    customLogLevel: ({ method }, { statusCode }) =>
      method === 'GET' && statusCode < 400 ? 'debug' : 'info',
    customProps: (request) => ({ teamId: (request as Authenticated).caller?.teamId }),
    // Headers hold keys, so only these fields are logged.
    serializers: {
      req: ({ method, url }: Request) => ({ method, url }),
      res: ({ statusCode }: Response) => ({ statusCode }),
    },
  });
}
