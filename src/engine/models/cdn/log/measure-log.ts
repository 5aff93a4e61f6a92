import type { Random } from '../../../core/random.js';
import type { RequestTrace } from '../../../core/trace.js';
import type { CdnSetup } from '../params.js';
import { report, type CdnReport } from '../report.js';
import type { Scale } from '../scale.js';
import { loggedHits } from './logged-hits.js';
import { playLog, type PlayedLog } from './play-log.js';
import { scaleOf } from './sample-scale.js';

export interface MeasuredLog extends CdnReport {
  readonly played: PlayedLog;
  readonly scale: Scale;
}

/**
 * The metrics of a log under one set-up, and no more: for callers that try many. What depends only
 * on the log is kept between calls. `outcomes` gets each row's `Outcome` at the edge.
 */
export function measureLog(
  log: RequestTrace,
  setup: CdnSetup,
  random: Random,
  outcomes?: Uint8Array,
): MeasuredLog {
  const played = playLog(log, setup, random, outcomes);
  const scale = scaleOf(played);
  const { metrics, details } = report(setup, played, scale);
  const logged = loggedHits(played);
  return {
    metrics: { ...metrics, ...logged?.metrics },
    details: { ...details, overTime: { ...details.overTime, ...logged?.overTime } },
    played,
    scale,
  };
}
