import { InputError } from '../../../core/input-error.js';
import type { Random } from '../../../core/random.js';
import type { Inputs } from '../../../core/trace-ref.js';
import type { RequestTrace } from '../../../core/trace.js';
import { requestsOf } from '../../../workload/request-trace.js';
import { partialLog } from '../../../workload/requests.js';
import { objectsHeldIn, smallSample } from '../../../workload/sampling.js';
import type { RunOutput } from '../../model.js';
import { idleSettings } from '../checks.js';
import type { CdnMetric } from '../metrics.js';
import type { CdnParams, CdnSetup } from '../params.js';
import { overfilled } from '../tier-rows.js';
import { keyedLog } from './keyed-log.js';
import { measureLog, type MeasuredLog } from './measure-log.js';
import { missTables } from './miss-tables.js';
import { playLog } from './play-log.js';
import { prepareLog } from './prepared-log.js';
import { missedRows, sampledMisses } from './sample-scale.js';
import { coldStartOf, poorFit, tooShort, unusedRules } from './warnings.js';

type Output = RunOutput<CdnMetric>;

/** A run on a `workload`: a log, or synthetic requests in the form of one. */
export function runLog(params: CdnParams, inputs: Inputs, random: Random): Output {
  const log = keyedLog(requestsOf(params, inputs, random), params.cacheKey);
  checkAgainstLog(params, log);
  const measured = measureLog(log, params, random);
  const { metrics, details, played, scale } = measured;
  const cold = coldStartOf(measured);
  const sample =
    log.sampleRate < 1 && inputs.wantsIntervals
      ? samplingError(params, measured, random)
      : undefined;
  return {
    metrics,
    details: { ...details, ...(log.nameBytes && missTables(played, scale)) },
    intervals: sample?.intervals,
    ceilings: cold.ceilings,
    warnings: [
      ...partialLog(params.workload, inputs),
      ...unusedRules(params, measured),
      ...overfilled(details.tiers),
      ...poorFit(measured),
      ...cold.warnings,
      ...tooShort(params, measured),
      ...(sample?.warnings ?? []),
    ],
  };
}

function checkAgainstLog(params: CdnParams, log: RequestTrace): void {
  if (!log.nameBytes) {
    const lacking = 'the paths, and these requests have no object names';
    if (params.origin.rules?.length) throw InputError.at('params.origin.rules', `need ${lacking}`);
    if (params.cacheKey) throw InputError.at('params.cacheKey', `needs ${lacking}`);
  }
  const fetchTime = prepareLog(log).missTime !== undefined;
  const issues = idleSettings(params, { fetchTime, lifetimes: log.maxAges !== undefined });
  if (issues.length === 0) return;
  throw new InputError(issues.map(({ path, message }) => ({ path: `params.${path}`, message })));
}

export function samplingError(
  params: CdnSetup,
  { played }: MeasuredLog,
  random: Random,
): Pick<Output, 'intervals' | 'warnings'> {
  const { log } = played.prepared;
  const heldByTier = played.tiers
    .filter(({ settings }) => settings.capacity > 0 || params[settings.name]?.cacheSize)
    .map(({ settings: { capacity, countsObjects } }) =>
      countsObjects
        ? Math.min(log.objectCount, capacity)
        : objectsHeldIn(capacity / log.sampleRate, log),
    );
  if (heldByTier.length === 0) return {};
  const held = Math.min(...heldByTier);
  // The parts must be played as the whole was, whatever their own rows would suggest.
  const setup = {
    ...params,
    warmup: 0,
    origin: { ...params.origin, fetchTime: params.origin.fetchTime ?? played.prepared.missTime },
    edge: { ...params.edge, caches: played.tiers[0].settings.caches },
  };
  const play = (part: RequestTrace): Uint8Array =>
    missedRows(playLog(part, setup, random).outcomes);
  const sample = sampledMisses(played, missedRows(played.outcomes), 1);
  const { requests, bytes } = sample.intervals(play, held, random.stream('parts'));
  return { intervals: { hitRatio: requests, byteHitRatio: bytes }, warnings: smallSample(held) };
}
