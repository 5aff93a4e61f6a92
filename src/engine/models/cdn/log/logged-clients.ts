import { mixBits, type Random } from '../../../core/random.js';
import type { RequestTrace } from '../../../core/trace.js';
import type { Exchange, Receiver } from '../../../http/exchange.js';
import type { Tier } from '../../../http/tier.js';
import type { CdnMeter } from '../meter.js';
import { clientNumber } from '../network.js';
import type { PreparedLog } from './prepared-log.js';

/** Rows that are preloaded together: few enough that they are all still near when played. */
const BATCH_ROWS = 64;

/** Makes each row's request at its time, however earlier ones fared. */
export class LoggedClients implements Receiver {
  private readonly files = new Int32Array(BATCH_ROWS);
  private readonly clients = new Int32Array(BATCH_ROWS);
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
    const { length } = this.prepared.arrivals;
    for (let from = 0; from < length; from += BATCH_ROWS) {
      const count = Math.min(BATCH_ROWS, length - from);
      this.lookAhead(from, count);
      this.sendBatch(from, count, firstMeasured);
    }
  }

  receive(request: Exchange): void {
    const row = request.tag;
    this.outcomes[row] = request.outcome;
    this.meter.onAnswer(request, this.prepared.log.sizes[row]);
    this.edge.world.pool.close(request);
  }

  private lookAhead(from: number, count: number): void {
    const { order, files } = this.prepared;
    const { caches, routing } = this.edge.settings;
    const isByClient = caches > 1 && routing === 'client';
    for (let i = 0; i < count; i++) {
      const row = order ? order[from + i] : from + i;
      this.files[i] = files.ofRow[row];
      if (isByClient) this.clients[i] = this.clientOf(row);
    }
    this.edge.preload(this.files, this.clients, count);
  }

  private sendBatch(from: number, count: number, firstMeasured: number): void {
    const { edge } = this;
    const { agenda, pool } = edge.world;
    const { arrivals, order, files } = this.prepared;
    for (let i = 0, place = from; i < count; i++, place++) {
      agenda.now = arrivals[place];
      agenda.catchUp();
      const row = order ? order[place] : place;
      const request = pool.open(this);
      request.tag = row;
      request.file = this.files[i];
      request.client = this.clients[i];
      request.isMeasured = place >= firstMeasured;
      files.setRange(request, row);
      if (edge.take(request)) this.receive(request);
    }
  }

  /** By the row's edge, or else its viewer, or else chance. */
  private clientOf(row: number): number {
    const { caches } = this.edge.settings;
    const edge = this.edges ? this.edges[row] : 0;
    const viewer = this.prepared.log.viewers?.[row] ?? 0;
    const who = viewer > 0 ? mixBits(viewer) >>> 3 : this.draws.below(2 ** 29);
    return clientNumber(who, edge, caches);
  }
}
