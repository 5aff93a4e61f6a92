import { formatValue } from '../engine/core/format.js';
import { InputError, LimitError } from '../engine/core/input-error.js';
import { isRecord } from '../engine/core/json.js';
import { parseScenarioText } from '../formats/scenario-text.js';
import { checkStorable } from '../platform/database/storable.js';
import { serve } from '../platform/threads/serve.js';

const MAX_YAML_BYTES = 64_000;

/** As many as the main thread can walk several times over without being missed. */
const MAX_VALUES = 10_000;
const MAX_TEXT_MB = 1;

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
    if (isLarge(body, new Set(texts.map(([holder, key]) => holder[key])))) {
      const limit = `${formatValue(MAX_VALUES)} values or ${MAX_TEXT_MB} MB of text`;
      throw LimitError.at('body', `holds over ${limit}, which only a scenario's lists may`);
    }
    for (const [holder, key] of texts) holder[key] = JSON.stringify(holder[key]);
    return { body, texts };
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

function isLarge(body: unknown, leftOut = new Set<unknown>()): boolean {
  let [values, characters] = [0, 0];
  const passes = (value: unknown): boolean => {
    if (typeof value === 'string') characters += value.length;
    if (++values > MAX_VALUES || characters > MAX_TEXT_MB * 1e6) return true;
    if (!isContainer(value) || leftOut.has(value)) return false;
    if (!Array.isArray(value)) characters += Object.keys(value).join('').length;
    return Object.values(value).some(passes);
  };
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
