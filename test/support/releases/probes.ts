// A release's parameters, as scenarios that it accepted. A name may then become an alias, and a
// type may widen, but no value may be refused and no default may move.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parse } from 'yaml';
import { Plan } from '../../../src/engine/experiment/plan.js';
import { ROOT } from '../reelsim.js';
import { SCENARIOS } from './scenarios.js';

/** Parameters that no example has, and that others depend on. */
const lossy = { lossRate: 0.01, roundTripTime: '100ms' };
const RARE = [
  { model: 'edge', params: { videos: [{ length: 100, rate: '2Mbit/s' }], bandwidth: lossy } },
  { model: 'edge', params: { videos: [{ length: 100, rate: '2Mbit/s', bandwidth: lossy }] } },
  { model: 'edge', params: { layerRates: ['1Mbit/s', '2Mbit/s'], qualityMix: [0.5, 0.5] } },
  {
    model: 'network-aware',
    params: { bandwidth: lossy, videos: [{ trace: 'film' }], smoothing: { buffer: '1MB' } },
  },
];

const QUANTITIES = { bytes: '1.5GB', seconds: '90s', 'bit/s': '3Mbit/s' };

/** The parameters as the model gets them, or why it does not. */
function resolve(scenario) {
  try {
    return { params: new Plan(scenario).point(0).params };
  } catch (error) {
    return { refusal: (error as Error).message };
  }
}

const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const branches = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(branches) ?? [schema];

/** Values at the edges of what a schema allows, each after the most ordinary one. */
function samples(schema) {
  if (schema.unit) return [QUANTITIES[schema.unit], 0, 1, 1e3, 1e6, 1e12, 1e21];
  return branches(schema).flatMap((branch) => {
    if (branch.unit) return samples(branch);
    if (branch.const !== undefined) return [branch.const];
    if (branch.enum) return branch.enum;
    if (branch.type === 'boolean') return [true, false];
    if (branch.type === 'string') return ['log', 'x'.repeat(branch.maxLength ?? 1)];
    if (branch.type === 'object') return [leastOf(branch)];
    if (branch.type === 'array') return [[samples(branch.items ?? {})[0]]];
    // Where a bound is refused for another reason, a lesser value still holds the line.
    const values = [1, 0.5, 2, 1e3, 1e6, branch.minimum, branch.maximum];
    return values.filter((value) => value !== undefined);
  });
}

function leastOf({ properties, required = [] }) {
  return Object.fromEntries(required.map((key) => [key, samples(properties[key])[0]]));
}

/** Each parameter within `value`: its path, its schema, and how to set it or leave it out. */
function* placesIn(schema, value, path: string, put) {
  for (const branch of branches(schema)) {
    if (branch.type === 'array' && branch.items) {
      const [first, ...rest] = Array.isArray(value) ? value : [];
      yield* placesIn(branch.items, first, `${path}[]`, (item) => put([item, ...rest]));
    }
    const name = branch.properties?.name?.const;
    for (const [key, inner] of Object.entries(branch.properties ?? {})) {
      const fits = isRecord(value) && (!name || value.name === name);
      const { [key]: given, ...others } = fits ? value : leastOf(branch);
      const set = (item) => put(item === undefined ? others : { ...others, [key]: item });
      const place = `${path}${name ? `(${name})` : ''}.${key}`;
      yield { place, schema: inner, set };
      yield* placesIn(inner, given, place, set);
    }
  }
}

function examplesOf(model: string) {
  const folder = join(ROOT, 'examples', model);
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => parse(readFileSync(join(folder, name), 'utf8')));
}

/** Tries each value of each parameter in the model's scenarios, until one of them takes it. */
export function probesOf(models) {
  const [accepted, defaults] = [{}, {}];
  for (const { name: model, schema, example } of models) {
    const own = [...Object.values(SCENARIOS), ...RARE].filter((other) => other.model === model);
    const scenarios = [{ model }, example, ...own, ...examplesOf(model)];
    scenarios.forEach((scenario, index) => {
      if (!resolve(scenario).refusal) accepted[`${model} scenario ${index}`] = scenario;
    });
    for (const { params } of scenarios.flatMap(startingPoints)) {
      for (const use of placesIn(schema, params, model, (params) => ({ model, params }))) {
        for (const value of samples(use.schema)) {
          const name = `${use.place} = ${JSON.stringify(value)}`;
          if (!accepted[name] && !resolve(use.set(value)).refusal) accepted[name] = use.set(value);
        }
        if (use.schema.default === undefined) continue;
        const pair = [use.set(undefined), use.set(use.schema.default)];
        const name = `${use.place} = ${JSON.stringify(use.schema.default)}`;
        if (!defaults[name] && areAlike(pair)) defaults[name] = pair;
      }
    }
  }
  return { accepted, defaults };
}

/** A scenario's parameters, alone and with the first value of each plain axis. */
function startingPoints({ params = {}, sweep = {} }) {
  const axes = Object.entries(sweep).filter(([key]) => !key.includes('.'));
  const first = axes.map(([key, axis]) => [key, axis[0] ?? axis.from]);
  return [{ params }, { params: { ...params, ...Object.fromEntries(first) } }];
}

function areAlike(scenarios: object[]) {
  const [implicit, explicit] = scenarios.map(resolve);
  return !implicit.refusal && isDeepStrictEqual(implicit, explicit);
}

/** The defaults that the schemas state, by place. Some of them only a run applies. */
function statedDefaults(models) {
  const places = models.flatMap(({ name, schema }) => [...placesIn(schema, {}, name, String)]);
  return new Map(places.map(({ place, schema }) => [place, JSON.stringify(schema.default)]));
}

/** The places that both have, and whose stated default has changed. */
export function restatedDefaults(releasedModels, currentModels) {
  const now = statedDefaults(currentModels);
  return [...statedDefaults(releasedModels)]
    .filter(([place, value]) => value && now.get(place) && now.get(place) !== value)
    .map(([place, value]) => `${place} was ${value} by default, is ${now.get(place)}`);
}

/** The values that are now refused, and the defaults that have moved. */
export function failedProbes({ accepted, defaults }) {
  return [
    ...Object.entries(accepted).flatMap(([name, scenario]) => {
      const { refusal } = resolve(scenario);
      return refusal ? [`refused: ${name} (${refusal})`] : [];
    }),
    ...Object.entries<object[]>(defaults)
      .filter(([, pair]) => !areAlike(pair))
      .map(([name]) => `no longer the default: ${name}`),
  ];
}
