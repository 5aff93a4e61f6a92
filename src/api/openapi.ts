import { STATUS_CODES } from 'node:http';
import { join } from 'node:path';
import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { z } from 'zod';
import type { JsonSchema } from '../engine/schema/json-schema.js';
import { ExperimentStatus } from '../platform/database/generated/enums.js';
import { Problem } from '../platform/http/problem.js';
import { PACKAGE_ROOT, PACKAGE_VERSION } from '../platform/package-info.js';
import { forGenerators, ref, rewrite, scenarioSchemas } from '../reference/scenario-schemas.js';
import { MetricSummary } from '../results/result.types.js';
import { TRACE_SUMMARIES } from '../traces/trace-summary.js';

const TRACE_NAME: JsonSchema = {
  type: 'string',
  minLength: 1,
  description: 'The name or the id of an uploaded trace',
};

/** Serves Swagger UI at /docs and the document at /docs-json. */
export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => documentOf(app), {
    customSwaggerUiPath: join(PACKAGE_ROOT, 'dist', 'swagger-ui'),
    customSiteTitle: 'Reelsim API',
    swaggerOptions: { validatorUrl: null },
  });
}

function documentOf(app: INestApplication): OpenAPIObject {
  const content = { 'application/problem+json': { schema: ref('Problem') as object } };
  const base = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Reelsim')
    .setDescription('Upload traces, define scenarios, submit experiments and read their results.')
    .setVersion(PACKAGE_VERSION)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addServer('/')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key' })
    .addSecurityRequirements('bearer')
    .addGlobalResponse(
      { status: '4XX', description: 'The request was refused', content },
      { status: '5XX', description: 'The server could not serve it', content },
    )
    .build();
  const extraModels = [Problem, MetricSummary];
  const document = SwaggerModule.createDocument(app, base, { extraModels });
  addSchemas(document.components?.schemas as Record<string, JsonSchema>);
  addBodies(document);
  return { ...(JSON.parse(JSON.stringify(document, tidy)) as OpenAPIObject), webhooks: webhooks() };
}

/** Scenarios by their model, and traces by their kind. */
function addSchemas(schemas: Record<string, JsonSchema>): void {
  Object.assign(schemas, scenarioSchemas(TRACE_NAME));
  schemas.Trace.oneOf = Object.entries(TRACE_SUMMARIES).map(([kind, summary]) => ({
    type: 'object',
    required: ['kind', 'summary'],
    properties: {
      kind: { type: 'string', const: kind },
      summary: rewrite(z.toJSONSchema(summary), forGenerators),
    },
  }));
}

/** Nest gives a route one schema for all its media types, and knows a scenario only as an object. */
function addBodies({ paths }: OpenAPIObject): void {
  type Content = Record<string, { schema: JsonSchema }>;
  const contentOf = (holder: unknown): Content => (holder as { content: Content }).content;

  const submission = contentOf(paths['/v1/experiments'].post?.requestBody)['application/json'];
  Object.assign(submission.schema.properties as object, { scenario: ref('ScenarioDocument') });

  const upload = contentOf(paths['/v1/traces'].post?.requestBody);
  const file: JsonSchema = { type: 'array', items: upload['application/octet-stream'].schema };
  upload['multipart/form-data'] = { schema: { type: 'object', properties: { file } } };

  // Listing CSV would make a generated client's `results.points` a property of "string or object".
  delete contentOf(paths['/v1/experiments/{id}/results'].get?.responses[200])['text/csv'];
}

/** Mends what Nest leaves: answers without a description, and the units that quantities carry. */
function tidy(key: string, value: Record<string, unknown> | undefined): unknown {
  if (value?.description === '') return { ...value, description: STATUS_CODES[key] };
  return typeof value?.unit === 'string' ? forGenerators(value) : value;
}

function webhooks(): OpenAPIObject['paths'] {
  const { queued, running, ...ends } = ExperimentStatus;
  const properties = {
    type: { type: 'string', enum: Object.values(ends).map((status) => `experiment.${status}`) },
    timestamp: { type: 'string', format: 'date-time' },
    data: ref('Experiment') as object,
  };
  const schema = { type: 'object', properties, required: Object.keys(properties) };
  const post = {
    operationId: 'experimentEnded',
    summary: 'Sent to each webhook when an experiment ends, signed as Standard Webhooks says',
    security: [],
    parameters: ['webhook-id', 'webhook-timestamp', 'webhook-signature'].map((name) => ({
      name,
      in: 'header' as const,
      required: true,
      schema: { type: 'string' },
    })),
    requestBody: { required: true, content: { 'application/json': { schema } } },
    responses: {
      '2XX': { description: 'It has arrived. After any other answer it is sent again' },
      '410': { description: 'Send this event no more' },
    },
  };
  return { experimentEnded: { post } };
}
