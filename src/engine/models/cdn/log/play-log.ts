import { InputError, LimitError } from '../../../core/input-error.js';
import { formatValue } from '../../../core/format.js';
import { mixBits, type Random } from '../../../core/random.js';
import type { RequestTrace } from '../../../core/trace.js';
import { ExchangePool, type Exchange, type Receiver } from '../../../http/exchange.js';
import type { World } from '../../../http/settings.js';
import type { Tier } from '../../../http/tier.js';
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
  const plan = planFor(prepared, setup);
  const content = new OriginContent(setup.origin, prepared.files);
  return withEnoughRoom((slack) => {
    const agenda = new Agenda();
    const world: World = {
      agenda,
      pool: new ExchangePool(agenda),
      content,
      random,
      copiesDown: setup.copy === 'down',
      clockPhase: prepared.clockPhase,
      sampleRate: log.sampleRate,
    };
    const reachedOrigin = log.sampleRate < 1 ? new Uint8Array(log.times.length) : undefined;
    const meter = new CdnMeter(agenda, window, setup.billingInterval, reachedOrigin);
    const tiers = buildTiers(plan, world, meter, slack);
    new LoggedClients(prepared, tiers[0], meter, outcomes).send(window.firstRow);
    agenda.drain();
    return { meter, tiers, window, prepared, outcomes };
  });
}

function planFor(prepared: PreparedLog, setup: CdnSetup): NetworkPlan {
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

/** Makes each row's request at its time, however earlier ones fared. */
class LoggedClients implements Receiver {
  private readonly draws: Random;
  /** With more caches than the log had, its edges cannot say who goes where. */
  private readonly edges?: RequestTrace['edges'];

  constructor(
    private readonly prepared: PreparedLog,
    private readonly edge: Tier,
    private readonly meter: CdnMeter,
    private readonly outcomes: Uint8Array,
  ) {
    this.draws = edge.world.random.stream('clients');
    this.edges = edge.settings.caches > prepared.rowsByEdge.length ? undefined : prepared.log.edges;
  }

  send(firstMeasured: number): void {
    const { edge } = this;
    const { agenda, pool } = edge.world;
    const { arrivals, order, files } = this.prepared;
    const { caches, routing } = edge.settings;
    const isByClient = caches > 1 && routing === 'client';
    for (let place = 0; place < arrivals.length; place++) {
      agenda.now = arrivals[place];
      agenda.catchUp();
      const row = order ? order[place] : place;
      const request = pool.open(this);
      request.tag = row;
      request.file = files.ofRow[row];
      request.start = files.startOf(row);
      request.end = files.endOf(row);
      request.client = isByClient ? this.clientOf(row) : 0;
      request.isMeasured = place >= firstMeasured;
      if (edge.take(request)) this.receive(request);
    }
  }

  receive(request: Exchange): void {
    const row = request.tag;
    this.outcomes[row] = request.outcome;
    this.meter.onAnswer(request, this.prepared.log.sizes[row]);
    this.edge.world.pool.close(request);
  }

  /** A number whose remainder is the row's cache: its edge, or else its viewer, or else chance. */
  private clientOf(row: number): number {
    const { caches } = this.edge.settings;
    const edge = this.edges ? this.edges[row] : 0;
    const viewer = this.prepared.log.viewers?.[row] ?? 0;
    // The rest of the number tells viewers apart, so that those of a failed cache spread out.
    const who = viewer > 0 ? mixBits(viewer) >>> 3 : this.draws.below(2 ** 29);
    return edge > 0 ? who - (who % caches) + ((edge - 1) % caches) : who;
  }
}
