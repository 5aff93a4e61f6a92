import { adviceModel } from '../advice/model.js';
import { InputError } from '../core/input-error.js';
import { isSameName } from '../schema/as-meant.js';
import * as all from './all.js';
import type { Model } from './model.js';
import { withAliases } from './renaming.js';

export const MODELS: readonly Model[] = Object.values<Model>(all).map(withAliases);

/** A scenario may also name `advice`, which runs as a model does but simulates nothing of its own. */
export function modelNamed(name: string): Model {
  const model = [...MODELS, adviceModel as Model].find((candidate) =>
    isSameName(candidate.name, name),
  );
  if (model) return model;
  const known = MODELS.map((candidate) => candidate.name).join(', ');
  throw InputError.at('model', `${JSON.stringify(name)} is not a model; expected one of ${known}`);
}
