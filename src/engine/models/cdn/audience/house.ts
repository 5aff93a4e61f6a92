import type { Exchange } from '../../../http/exchange.js';
import type { OriginListener } from '../../../http/origin.js';
import type { Tier } from '../../../http/tier.js';
import { AccessLink } from '../../../network/access-link.js';
import type { PlayerOptions } from '../../../players/options.js';
import { Player, type Venue } from '../../../players/player.js';
import type { Titles } from '../../../players/titles.js';
import { Viewing, type Visit } from '../../../players/viewing.js';
import type { CdnMeter } from '../meter.js';
import type { Experience } from './experience.js';

/** Enough for the first half hour or so of a viewing. */
const MAX_CHART_POINTS = 1500;

/** Tells the meter of the measured viewers, and that of all traffic, of each request. */
export class Meters implements OriginListener {
  constructor(
    readonly meter: CdnMeter,
    readonly traffic: CdnMeter,
  ) {}

  onOriginRequest(request: Exchange): void {
    this.meter.onOriginRequest(request);
    this.traffic.onOriginRequest(request);
  }
}

/** Gives each viewer who arrives a player, and takes note when it leaves. */
export class House implements Venue {
  readonly links: AccessLink[];
  /** The first measured viewing, in seconds from its arrival. */
  readonly viewing = { time: [] as number[], buffer: [] as number[], bitRate: [] as number[] };
  private readonly idle: Player[] = [];
  private isWatching = false;

  constructor(
    readonly titles: Titles,
    readonly options: PlayerOptions,
    readonly edge: Tier,
    accessLink: number | undefined,
    private readonly meters: Meters,
    private readonly experience: Experience,
  ) {
    const length = accessLink ? edge.settings.caches : 0;
    this.links = Array.from({ length }, () => new AccessLink(accessLink ?? 0, edge.world.agenda));
  }

  admit(visit: Visit): void {
    const viewing = new Viewing(visit, this.titles.ladders[visit.title], this.options);
    if (visit.isMeasured && !this.isWatching) this.watch(viewing);
    (this.idle.pop() ?? new Player(this, viewing)).play(viewing);
  }

  onAnswer(request: Exchange): void {
    this.meters.meter.onAnswer(request, 0);
    this.meters.traffic.onAnswer(request, 0);
  }

  onSent(request: Exchange, bytes: number): void {
    this.meters.meter.onSent(request, bytes);
    this.meters.traffic.onSent(request, bytes);
  }

  onLeave(player: Player, viewing: Viewing): void {
    const { playout, ladder, download } = viewing;
    viewing.watcher?.(playout.time, playout.buffer, ladder.rates[download.level]);
    this.experience.add(viewing);
    this.idle.push(player);
  }

  private watch(viewing: Viewing): void {
    const { time, buffer, bitRate } = this.viewing;
    const note = (at: number, seconds: number, rate: number): void => {
      if (time.length >= MAX_CHART_POINTS) return;
      time.push(at);
      buffer.push(seconds);
      bitRate.push(rate);
    };
    this.isWatching = true;
    viewing.watcher = (now, seconds, rate) => {
      const [at, last] = [now - viewing.visit.arrival, time.length - 1];
      const emptyAt = last >= 0 && buffer[last] > 0 ? time[last] + buffer[last] : Infinity;
      if (emptyAt < at) note(emptyAt, 0, bitRate[last]);
      note(at, seconds, rate);
    };
  }
}
