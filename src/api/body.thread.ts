import { formatValue } from '../engine/core/format.js';
import { InputError, LimitError } from '../engine/core/input-error.js';
import { isRecord } from '../engine/core/json.js';
import { parseScenarioText } from '../formats/scenario-text.js';
import { checkStorable } from '../platform/database/storable.js';
import { serve } from '../platform/threads/serve.js';

const MAX_YAML_BYTES = 64_000;

/** As many as the main thread can walk several times over without being missed. */
const MAX_VALUES = 10_000;

/** Where a request may hold a scenario: as the body, as its `scenario`, or in a JSON variable. */
export type ScenarioPlace = 'body' | 'member' | 'variables';

export interface ParsedBody {
  readonly body: unknown;
  /** The members of objects in `body` that are left as JSON text. */
  readonly texts: [holder: Record<string, unknown>, key: string][];
}

const methods = {
  async parse({ bytes, place }: { bytes: Uint8Array; place?: ScenarioPlace }): Promise<ParsedBody> {
    const body = await parse(bytes);
    checkStorable(body, []);
    if (!isLarge(body)) return { body, texts: [] };
    const texts = isRecord(body) ? partsOfScenarios(body, place) : [];
    for (const [holder, key] of texts) holder[key] = JSON.stringify(holder[key]);
    if (!isLarge(body)) return { body, texts };
    const limit = `${formatValue(MAX_VALUES)} values`;
    throw LimitError.at('body', `holds over ${limit}, which only a scenario's lists may`);
  },
};

async function parse(bytes: Uint8Array): Promise<unknown> {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    if (bytes.length <= MAX_YAML_BYTES) return parseScenarioText(bytes);
    const expected = `over ${MAX_YAML_BYTES / 1000} kB, it must be JSON in UTF-8`;
    throw InputError.at('body', `${expected}: ${(error as Error).message}`);
  }
}

function isLarge(body: unknown): boolean {
  let left = MAX_VALUES;
  const passes = (value: unknown): boolean =>
    --left < 0 || (isContainer(value) && Object.values(value).some(passes));
  return passes(body);
}

/** The lists and objects in scenarios, which nothing reads before the checker's thread does. */
function partsOfScenarios(
  body: Record<string, unknown>,
  place?: ScenarioPlace,
): ParsedBody['texts'] {
  const partsOf = (holder: unknown): ParsedBody['texts'] =>
    isRecord(holder)
      ? Object.keys(holder).flatMap((key) => (isContainer(holder[key]) ? [[holder, key]] : []))
      : [];
  if (place !== 'variables') return place ? partsOf(place === 'body' ? body : body.scenario) : [];

  const { query, variables } = body;
  if (typeof query !== 'string' || !isRecord(variables)) return [];
  const declared = [...query.matchAll(/\$(\w+)\s*:\s*JSON\b/g)].map(([, name]) => name);
  return [...new Set(declared)].flatMap((name) =>
    Array.isArray(variables[name]) ? [[variables, name]] : partsOf(variables[name]),
  );
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export type BodyThreadMethods = typeof methods;

serve(methods);
