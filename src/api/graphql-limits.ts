import {
  getNamedType,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  Kind,
  parse,
  type DocumentNode,
  type ExecutionArgs,
  type SelectionSetNode,
} from 'graphql';
import { getComplexity, type ComplexityEstimator } from 'graphql-query-complexity';
import { formatValue } from '../engine/core/format.js';
import { MAX_PAGE_SIZE } from '../platform/http/paging.js';

const MAX_CHARACTERS = 200_000;
const MAX_TOKENS = 10_000;
/** The usual introspection query is 15 deep, and has about 250 selections. */
const MAX_DEPTH = 16;
const MAX_SELECTIONS = 1000;
const MAX_REPEATS = 20;
const MAX_COST = 200_000;

const ROOT_FIELD_COST = 100;
const ARGUMENT_BYTES_PER_COST = 200;
const MAX_ARGUMENT_DEPTH = 40;
/** What is read or sent whole, however large. */
const TYPE_COSTS: Record<string, number | undefined> = { JSON: 5, ExperimentDefinition: 150 };

function overLimit(message: string): GraphQLError {
  const extensions = { code: 'QUERY_TOO_LARGE', status: 400, http: { status: 400 } };
  return new GraphQLError(message, { extensions });
}

/** Parses a query, and refuses one so large that even validating it would hold up the server. */
export function parseWithinLimits(query: string): DocumentNode {
  if (query.length > MAX_CHARACTERS) {
    const limit = `${formatValue(MAX_CHARACTERS)} characters`;
    throw overLimit(`The query is over the limit of ${limit}. Send large values as variables.`);
  }
  const document = parseBounded(query);
  checkShape(document);
  return document;
}

function parseBounded(query: string): DocumentNode {
  try {
    return parse(query, { maxTokens: MAX_TOKENS });
  } catch (error) {
    if (error instanceof RangeError) throw overLimit('The query is nested too deeply.');
    if (!(error as Error).message.includes(`${MAX_TOKENS} tokens`)) throw error;
    throw overLimit(`The query is over the limit of ${formatValue(MAX_TOKENS)} tokens.`);
  }
}

/** Walks every definition with its fragments spread, and stops at the first limit that it passes. */
function checkShape({ definitions }: DocumentNode): void {
  const fragments = new Map(
    definitions.flatMap((definition) =>
      definition.kind === Kind.FRAGMENT_DEFINITION ? [[definition.name.value, definition]] : [],
    ),
  );
  const repeats = new Map<string, number>();
  let count = 0;
  const walk = (set: SelectionSetNode | undefined, path: string[], spread: string[]): void => {
    for (const selection of set?.selections ?? []) {
      if (++count > MAX_SELECTIONS) {
        throw overLimit(`The query selects more than the limit of ${MAX_SELECTIONS} fields.`);
      }
      if (selection.kind === Kind.FIELD) {
        const inner = [...path, (selection.alias ?? selection.name).value];
        checkField(inner, repeats);
        walk(selection.selectionSet, inner, spread);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        walk(selection.selectionSet, path, spread);
      } else if (!spread.includes(selection.name.value)) {
        const { value } = selection.name;
        walk(fragments.get(value)?.selectionSet, path, [...spread, value]);
      }
    }
  };
  definitions.forEach((definition, i) => {
    if ('selectionSet' in definition) walk(definition.selectionSet, [String(i)], []);
  });
}

/** `path` begins with the definition. Validation compares a field's repeats pair by pair. */
function checkField(path: string[], repeats: Map<string, number>): void {
  if (path.length - 1 > MAX_DEPTH) {
    throw overLimit(`The query is over the depth limit of ${MAX_DEPTH} levels.`);
  }
  const place = path.join('.');
  const times = (repeats.get(place) ?? 0) + 1;
  repeats.set(place, times);
  if (times > MAX_REPEATS) {
    throw overLimit(
      `The query repeats ${path.at(-1)} more than the limit of ${MAX_REPEATS} times.`,
    );
  }
}

/** Refuses a valid operation that could have too large an answer, before any of it runs. */
export function checkCost({
  schema,
  document,
  operationName,
  variableValues,
}: ExecutionArgs): void {
  const operation = getOperationAST(document, operationName);
  const variables = variableValues ?? {};
  // Execution refuses a missing operation and bad variables, in its own words.
  if (!operation) return;
  const definitions = operation.variableDefinitions ?? [];
  if (getVariableValues(schema, definitions, variables, { maxErrors: 1 }).errors) return;

  const roots = [schema.getQueryType(), schema.getMutationType()];
  const cost = getComplexity({
    schema,
    query: document,
    operationName: operationName ?? undefined,
    variables,
    estimators: [
      (field) =>
        fieldCost(
          field,
          roots.some((root) => root === field.type),
        ),
    ],
  });
  if (cost > MAX_COST) {
    const over = `The query's cost is ${formatValue(cost)}, over the limit of ${formatValue(MAX_COST)}`;
    throw overLimit(`${over}. Ask for smaller pages with "first", or for fewer fields.`);
  }
}

/** A field's own cost, which it may declare as `complexity`, and its page of children. */
function fieldCost(options: Parameters<ComplexityEstimator>[0], isRoot: boolean): number {
  const { field, args, childComplexity } = options;
  const usual = isRoot ? ROOT_FIELD_COST : (TYPE_COSTS[getNamedType(field.type).name] ?? 1);
  const declared = field.extensions.complexity as number | ComplexityEstimator | undefined;
  const own = (typeof declared === 'function' ? declared(options) : declared) ?? usual;
  const pageSize = Math.min(MAX_PAGE_SIZE, Math.max(1, Number(args.first ?? 1)));
  // One large variable can be the argument of a field on every row, and is read each time.
  const reading = Math.floor(roughBytes(args, MAX_ARGUMENT_DEPTH) / ARGUMENT_BYTES_PER_COST);
  return own + reading + pageSize * childComplexity;
}

const knownBytes = new WeakMap<object, number>();

/** About the length of a value as JSON. What lies deeper than `depth` is refused later anyway. */
function roughBytes(value: unknown, depth: number): number {
  if (typeof value === 'string') return value.length + 2;
  if (typeof value !== 'object' || value === null || depth === 0) return 2;
  const known = knownBytes.get(value);
  if (known !== undefined) return known;
  let bytes = 2;
  if (Array.isArray(value)) for (const item of value) bytes += roughBytes(item, depth - 1);
  else {
    for (const key in value) bytes += key.length + 2 + roughBytes(value[key as never], depth - 1);
  }
  // Remembering every small one would cost more than it saves.
  if (bytes > ARGUMENT_BYTES_PER_COST) knownBytes.set(value, bytes);
  return bytes;
}
