import { buildClientSchema, getIntrospectionQuery, printSchema } from 'graphql';
import type { Api } from '../api.js';

/** What programs may rely on: the routes, the GraphQL schema, and each model's names. */
export async function contractOf(api: Api) {
  const introspection = await api.data(getIntrospectionQuery());
  return {
    graphql: `${printSchema(buildClientSchema(introspection))}\n`,
    openapi: await api.read('/docs-json'),
    models: (await api.read('/v1/models')).items,
  };
}

/** The keywords that bound each type from below and from above. */
const BOUNDS = {
  number: ['minimum', 'maximum'],
  integer: ['minimum', 'maximum'],
  string: ['minLength', 'maxLength'],
  array: ['minItems', 'maxItems'],
};

/** A JSON Schema as flat statements: what it `offers`, and what it `demands` of a sender. */
class Statements {
  readonly offers = new Set<string>();
  readonly demands = new Set<string>();
  /** The objects whose fields are listed. */
  readonly described = new Set<string>();
  /** The least and the most that a sender may give, over all alternatives. */
  readonly ranges = new Map<string, [number, number]>();

  constructor(private readonly components = {}) {}

  add(place: string, schema, isInput: boolean) {
    if (typeof schema !== 'object') return;
    if (schema.$ref) {
      const { $ref, ...beside } = schema;
      return this.add(place, { ...this.components[$ref.split('/').at(-1)], ...beside }, isInput);
    }
    this.offers.add(place);
    for (const type of [schema.type ?? []].flat()) {
      this.offers.add(`${place} as ${type}`);
      if (isInput && type in BOUNDS) this.widen(`${place} as ${type}`, schema, BOUNDS[type]);
    }
    const fallback = JSON.stringify(schema.default ?? schema['x-default']);
    if (isInput && fallback) this.offers.add(`${place} defaults to ${fallback}`);
    for (const value of schema.enum ?? []) this.offers.add(`${place} = ${value}`);
    for (const branch of schema.anyOf ?? schema.oneOf ?? schema.allOf ?? []) {
      const name = branch.properties?.name?.const;
      this.add(name ? `${place}(${name})` : place, branch, isInput);
    }
    if (schema.properties) this.described.add(place);
    for (const [key, inner] of Object.entries(schema.properties ?? {})) {
      this.add(`${place}.${key}`, inner, isInput);
    }
    for (const key of schema.required ?? []) {
      (isInput ? this.demands : this.offers).add(`${place}.${key} always`);
    }
    for (const item of schema.prefixItems ?? [schema.items]) this.add(`${place}[]`, item, isInput);
  }

  private widen(place: string, schema, [low, high]: string[]) {
    const [least, most] = this.ranges.get(place) ?? [Infinity, -Infinity];
    this.ranges.set(place, [
      Math.min(least, schema[low] ?? -Infinity),
      Math.max(most, schema[high] ?? Infinity),
    ]);
  }
}

function statementsOf({ openapi, models }) {
  const statements = new Statements(openapi.components.schemas);
  const bodyOf = (holder) => Object.values<{ schema }>(holder?.content ?? {})[0]?.schema ?? {};
  for (const [path, methods] of Object.entries<object>(openapi.paths)) {
    for (const [method, { parameters = [], requestBody, responses }] of Object.entries(methods)) {
      const route = `${method} ${path}`;
      const properties = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
      const required = parameters.filter((parameter) => parameter.required).map(({ name }) => name);
      statements.add(`${route} parameters`, { properties, required }, true);
      statements.add(`${route} body`, bodyOf(requestBody), true);
      for (const status of Object.keys(responses)) {
        statements.add(`${route} ${status}`, bodyOf(responses[status]), false);
      }
    }
  }
  for (const { name, metrics } of models) {
    for (const metric of metrics)
      statements.offers.add(`${name} reports ${metric.name} in ${metric.unit}`);
  }
  return statements;
}

/** What the document of 0.1.0 said, and was already untrue of its server. */
const MISSTATED = /\/v1\/scenarios.*\.(description|solve) always$|\.storedBytes as object$/;

/** What would break a program that was written against `released`. */
export function breaks(released, current) {
  const [before, after] = [statementsOf(released), statementsOf(current)];
  // An object that had no fields in the document was checked by the server all the same.
  const existed = (demand: string) => before.described.has(demand.replace(/\.[^.]+ always$/, ''));
  return [
    ...[...before.offers]
      .filter((offer) => !after.offers.has(offer) && !MISSTATED.test(offer))
      .map((offer) => `gone: ${offer}`),
    ...[...after.demands]
      .filter((demand) => !before.demands.has(demand) && existed(demand))
      .map((demand) => `newly required: ${demand}`),
    ...[...before.ranges]
      .filter(([place, [least, most]]) => {
        const [low, high] = after.ranges.get(place) ?? [least, most];
        return low > least || high < most;
      })
      .map(([place]) => `narrowed: ${place}`),
  ];
}
