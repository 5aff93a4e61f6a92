import { z } from 'zod';
import { isRecord } from '../core/json.js';
import { modelNamed } from '../models/registry.js';
import { asMeant } from '../schema/as-meant.js';
import type { JsonSchema } from '../schema/json-schema.js';
import { parseInput } from '../schema/validation.js';
import { refuseMisplacedKeys } from './misplaced-keys.js';
import { scenarioSchema, type Scenario } from './scenario.js';

let jsonSchema: JsonSchema | undefined;

/** Checks a scenario's own fields. Its parameters stay as they were written. */
export function readScenario(document: unknown): Scenario {
  if (!isRecord(document) || typeof document.model !== 'string') {
    return parseInput(scenarioSchema, document);
  }
  const model = modelNamed(document.model);
  refuseMisplacedKeys(model, document);
  jsonSchema ??= z.toJSONSchema(scenarioSchema, { io: 'input' });
  const meant = asMeant([jsonSchema], document, '') as object;
  return parseInput(scenarioSchema, { ...meant, model: model.name });
}
