import { InputError } from '../core/input-error.js';
import { isRecord } from '../core/json.js';
import type { Model } from '../models/model.js';
import { paramsJsonSchema } from '../models/param-schema.js';
import { isSameName } from '../schema/as-meant.js';
import { fieldPaths, schemasAt, type JsonSchema } from '../schema/json-schema.js';
import { scenarioSchema } from './scenario.js';

type Fields = Record<string, unknown>;

const TOP_KEYS = Object.keys(scenarioSchema.shape);
const RANGE_KEYS = ['from', 'to', 'steps', 'scale', 'precision'];

/** Throws one error that shows the right place, for the first known key that stands in a wrong one. */
export function refuseMisplacedKeys(model: Model, document: Fields): void {
  const schema = paramsJsonSchema(model);
  for (const key of Object.keys(document)) {
    if (!TOP_KEYS.includes(key)) refuseIfParam(schema, key, key);
  }
  const { params, sweep, solve, optimize } = document;
  if (isRecord(params)) checkParams(schema, params, '');
  if (isRecord(sweep)) checkAxes(schema, sweep, 'sweep');
  if (isRecord(optimize) && isRecord(optimize.vary))
    checkAxes(schema, optimize.vary, 'optimize.vary');
  if (isRecord(solve) && typeof solve.vary === 'string')
    checkPath(schema, solve.vary, 'solve.vary');
}

function checkParams(schema: JsonSchema, fields: Fields, prefix: string): void {
  for (const [key, value] of Object.entries(fields)) {
    const path = prefix + key;
    const here = key.includes('.') ? [] : schemasAt(schema, path);
    if (here.length === 0) {
      if (prefix === '' && TOP_KEYS.includes(key)) throw belongsAtTop(`params.${path}`, key);
      refuseIfParam(schema, key, `params.${path}`);
    } else if (Array.isArray(value) && here.every(takesNoList)) {
      throw InputError.at(
        `params.${path}`,
        `takes one value; to try several, write sweep: { ${path}: [...] }`,
      );
    } else if (isRecord(value) && !here.some(({ trace }) => trace)) {
      checkParams(schema, value, `${path}.`);
    }
  }
}

function takesNoList({ type, anyOf, oneOf }: JsonSchema): boolean {
  return type === undefined ? Boolean(anyOf ?? oneOf) : type !== 'array';
}

function checkAxes(schema: JsonSchema, axes: Fields, at: string): void {
  for (const [key, axis] of Object.entries(axes)) {
    const inner = nestedKeys(axis);
    if (inner.length > 0) {
      const path = [key, ...inner].join('.');
      const [place] = placesOf(schema, path);
      if (place)
        throw InputError.at(
          `${at}.${path}`,
          `is nested, but a key here is a dotted path; write ${place}: [...]`,
        );
    }
    if (TOP_KEYS.includes(key) && schemasAt(schema, key).length === 0) {
      throw belongsAtTop(`${at}.${key}`, key);
    }
    checkPath(schema, key, `${at}.${key}`);
  }
}

/** The keys that lead down to the first axis, where it was written inside objects. */
function nestedKeys(axis: unknown, depth = 0): string[] {
  if (!isRecord(axis) || depth > 8) return [];
  const keys = Object.keys(axis);
  if (keys.length === 0 || keys.some((key) => RANGE_KEYS.includes(key))) return [];
  return [keys[0], ...nestedKeys(axis[keys[0]], depth + 1)];
}

function checkPath(schema: JsonSchema, path: string, at: string): void {
  if (schemasAt(schema, path).length > 0) return;
  const places = placesOf(schema, path);
  if (places.length === 0) return;
  throw InputError.at(at, `is not a path from inside params; write ${places.join(' or ')}`);
}

function refuseIfParam(schema: JsonSchema, key: string, at: string): void {
  const nested = (path: string): string =>
    path.split('.').reduceRight((inner, part) => `{ ${part}: ${inner} }`, '...');
  const places = placesOf(schema, key).map((path) => `params.${path}`);
  if (places.length === 0) return;
  const sample = `params: ${nested(places[0].slice('params.'.length))}`;
  throw InputError.at(at, `unknown key; it belongs at ${places.join(' or ')}, as in ${sample}`);
}

function belongsAtTop(at: string, key: string): InputError {
  return InputError.at(at, `${key} belongs at the top of the scenario, beside model`);
}

/** The parameters that a path may have meant: the least nested of those that end as it does. */
function placesOf(schema: JsonSchema, written: string): string[] {
  const keys = written.replace(/^params\./, '').split('.');
  if (schemasAt(schema, keys.join('.')).length > 0) return [keys.join('.')];
  const paths = fieldPaths(schema).map((path) => path.split('.'));
  const endingAs = (count: number): string[][] =>
    paths.filter((path) => isSameName(path.slice(-count).join('.'), keys.slice(-count).join('.')));
  const whole = endingAs(keys.length);
  const found = whole.length > 0 ? whole : endingAs(1);
  const least = Math.min(...found.map(({ length }) => length));
  return found.filter(({ length }) => length === least).map((path) => path.join('.'));
}
