import { adviseOnFiles } from '../cli/local/advise-on-files.js';
import { loadTrace } from '../cli/local/load-trace.js';
import type { Advice } from '../engine/advice/advice.js';
import { advise as adviseOnTrace } from '../engine/advice/advise.js';
import { readAdviceRequest } from '../engine/advice/request.js';
import type { RequestTrace } from '../engine/core/trace.js';
import { asJson, withoutHandles } from './plain-json.js';
import type { AdviceRequest } from './schema-types.js';

/** Resolves to what `reelsim advise --json` prints. */
export async function advise(written: AdviceRequest): Promise<Advice> {
  const { document, named } = withoutHandles(written);
  if (named.size === 0) return asJson(await adviseOnFiles(document));
  const request = readAdviceRequest(document);
  const log = await loadTrace({ ref: request.trace, path: 'trace' }, { named });
  return asJson(adviseOnTrace(request, log as RequestTrace));
}
