import { EventQueue } from '../../../structures/event-queue.js';
import type { Random } from '../../../core/random.js';
import {
  LinkGate,
  type Admission,
  type GatedStreams,
  type Loss,
} from '../../../network/link-gate.js';
import type { Arrivals } from '../../../workload/requests.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import type { LayeredParams } from '../params.js';
import { sumUncached, type Placement } from '../placement/placement.js';
import { originLink, type OriginLink } from './origin-link.js';
import { Tally } from './tally.js';

export interface Calls {
  readonly catalogue: Catalogue;
  readonly placement: Placement;
  readonly arrivals: Arrivals;
  readonly warmup: number;
}

/** Follows streams from request to end, and not their frames. A request is its row of arrivals. */
export class CallSimulation implements GatedStreams {
  private readonly catalogue: Catalogue;
  private readonly arrivals: Arrivals;
  private readonly link: OriginLink;
  private readonly gate: LinkGate;
  private readonly tally: Tally;
  /** The ends of the streams on the link. */
  private readonly endings = new EventQueue();
  /** By stream: what it reserves on the link, and what it sends on average. */
  private readonly linkRates: Float64Array;
  private readonly meanRates: Float64Array;
  private readonly discount: number;

  constructor(
    { catalogue, placement, arrivals, warmup }: Calls,
    params: LayeredParams,
    random: Random,
  ) {
    this.catalogue = catalogue;
    this.arrivals = arrivals;
    this.link = originLink(catalogue, placement, params, arrivals.times.length);
    this.gate = new LinkGate(this, params, random);
    this.tally = new Tally(arrivals, warmup);
    this.linkRates = sumUncached(catalogue, placement, catalogue.rates);
    this.meanRates = sumUncached(catalogue, placement, catalogue.meanRates);
    this.discount = params.negotiation?.discount ?? 0;
  }

  run(): Tally {
    const { catalogue, gate, tally } = this;
    const { objects, times } = this.arrivals;
    for (let request = 0; request < objects.length; request++) {
      this.advanceTo(times[request]);
      tally.ask(request, catalogue.revenue[objects[request]]);
      gate.arrive(request, catalogue.qualityOf(objects[request]), times[request]);
    }
    while (gate.nextAbandonment < Infinity) this.advanceTo(gate.nextAbandonment);
    return tally;
  }

  fits(request: number, quality: number): boolean {
    return this.link.fits(this.streamOf(request, quality));
  }

  fitsWhenIdle(request: number, quality: number): boolean {
    return this.link.fitsWhenIdle(this.streamOf(request, quality));
  }

  linkRate(request: number, quality: number): number {
    return this.linkRates[this.streamOf(request, quality)];
  }

  price(request: number, quality: number): number {
    return this.catalogue.revenue[this.streamOf(request, quality)];
  }

  start(request: number, quality: number, now: number, admission: Admission): void {
    const { revenue, lengths, videoOf } = this.catalogue;
    const stream = this.streamOf(request, quality);
    const paid = admission === 'negotiated' ? 1 - this.discount : 1;
    this.tally.serve(request, revenue[stream] * paid, now, admission);
    if (this.linkRates[stream] === 0) return;
    const end = now + lengths[videoOf[stream]];
    this.link.take(stream);
    this.endings.push(end, stream);
    this.tally.carry(this.meanRates[stream], now, end);
  }

  lose(request: number, loss: Loss): void {
    this.tally.lose(request, loss);
  }

  private streamOf(request: number, quality: number): number {
    const { first, videoOf } = this.catalogue;
    return first[videoOf[this.arrivals.objects[request]]] + quality - 1;
  }

  /** Ends streams and lets clients leave, in order, up to and including `time`. */
  private advanceTo(time: number): void {
    const { endings, gate } = this;
    while (Math.min(endings.nextTime, gate.nextAbandonment) <= time) {
      const now = endings.nextTime;
      if (now <= gate.nextAbandonment) {
        this.link.release(endings.pop());
        gate.serveWaiting(now);
      } else {
        gate.abandonNext();
      }
    }
  }
}
