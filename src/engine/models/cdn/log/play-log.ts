import { InputError, LimitError } from '../../../core/input-error.js';
import { formatValue } from '../../../core/format.js';
import type { Random } from '../../../core/random.js';
import type { RequestTrace } from '../../../core/trace.js';
import { sum } from '../../../statistics/summary.js';
import { Agenda } from '../../../structures/agenda.js';
import { scaledCapacity } from '../../../workload/sampling.js';
import { measuredWindow, type Window } from '../../../workload/warmup.js';
import { CdnMeter } from '../meter.js';
import { buildTiers, withEnoughRoom, type NetworkPlan } from '../network.js';
import { OriginContent } from '../origin-content.js';
import type { CdnSetup } from '../params.js';
import type { Played } from '../report.js';
import { planTiers } from '../tier-settings.js';
import { LoggedClients } from './logged-clients.js';
import { prepareLog, type PreparedLog } from './prepared-log.js';

const MAX_SLICE_REQUESTS = 2e9;

export interface PlayedLog extends Played {
  readonly prepared: PreparedLog;
  /** Each row's `Outcome` at the edge. */
  readonly outcomes: Uint8Array;
  /** Its rows are places in the order of arrival. */
  readonly window: Window;
}

/** Sends a log's requests through the tiers. */
export function playLog(
  log: RequestTrace,
  setup: CdnSetup,
  random: Random,
  outcomes: Uint8Array = new Uint8Array(log.times.length),
): PlayedLog {
  const prepared = prepareLog(log);
  const window = measuredWindow(setup.warmup, { ...log, times: prepared.arrivals });
  const plan = planFor(prepared, setup, random);
  return withEnoughRoom((slack) => {
    const agenda = new Agenda();
    const reachedOrigin = log.sampleRate < 1 ? new Uint8Array(log.times.length) : undefined;
    const meter = new CdnMeter(agenda, window, setup.billingInterval, reachedOrigin);
    const tiers = buildTiers(plan, agenda, meter, slack);
    new LoggedClients(prepared, tiers[0], meter, outcomes).send(window.firstRow);
    agenda.drain();
    return { meter, tiers, window, prepared, outcomes };
  });
}

function planFor(prepared: PreparedLog, setup: CdnSetup, random: Random): NetworkPlan {
  const { log, files, order, rowsByEdge } = prepared;
  const tiers = planTiers(setup, {
    loggedEdges: rowsByEdge.length,
    scaleCapacity: (capacity) => scaledCapacity(capacity, log),
    future: () => (order ? Int32Array.from(order, (row) => files.ofRow[row]) : files.ofRow),
  });
  for (const { name, sliceSize, accessLink } of tiers) {
    if (accessLink) refuseSampled(log, `${name}.accessLink`);
    if (sliceSize < Infinity && sum(log.sizes) / sliceSize > MAX_SLICE_REQUESTS) {
      const message = `makes more than ${formatValue(MAX_SLICE_REQUESTS)} requests for slices`;
      throw LimitError.at(`params.${name}.sliceSize`, message);
    }
  }
  if (setup.originLink) refuseSampled(log, 'originLink');
  const requests = log.times.length;
  const isAsLogged = tiers[0].routing === 'client' && tiers[0].caches === rowsByEdge.length;
  return {
    tiers,
    world: {
      content: new OriginContent(setup.origin, files),
      random,
      copiesDown: setup.copy === 'down',
      clockPhase: prepared.clockPhase,
      sampleRate: log.sampleRate,
    },
    fetchTime: setup.origin.fetchTime ?? prepared.missTime ?? 0,
    originLink: setup.originLink,
    requests,
    edgeShares: isAsLogged ? rowsByEdge.map((rows) => rows / requests) : undefined,
  };
}

function refuseSampled({ sampleRate }: RequestTrace, link: string): void {
  if (sampleRate === 1) return;
  throw InputError.at(`params.${link}`, 'needs a whole log: a sample lacks most of its traffic');
}
