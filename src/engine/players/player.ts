import { BITS_PER_BYTE } from '../core/units.js';
import type { Exchange, Receiver } from '../http/exchange.js';
import type { Tier } from '../http/tier.js';
import type { AccessLink, LimitedFlow } from '../network/access-link.js';
import type { Actor, Agenda } from '../structures/agenda.js';
import type { PlayerOptions } from './options.js';
import type { Titles } from './titles.js';
import type { Viewing } from './viewing.js';

/** What all the players of a run share. */
export interface Venue {
  readonly titles: Titles;
  readonly options: PlayerOptions;
  readonly edge: Tier;
  /** Each edge cache's link to its viewers; empty where they are not limited. */
  readonly links: readonly AccessLink[];
  /** The edge has answered a request now; and later, this much of the response was sent. */
  onAnswer(request: Exchange): void;
  onSent(request: Exchange, bytes: number): void;
  /** The player has done with its viewing, and is free for another. */
  onLeave(player: Player, viewing: Viewing): void;
}

/** What the player has asked for. A reload is a live playlist that may show more segments. */
type Errand = 'master' | 'playlist' | 'reload' | 'segment';

/** Fetches one viewing's playlists and segments through the tiers, each when the last has ended. */
export class Player implements Actor, LimitedFlow, Receiver {
  readonly id: number;
  dueAt = NaN;
  finishesAt = NaN;
  band = 0;
  private readonly agenda: Agenda;
  private errand: Errand = 'master';
  private file = 0;
  private bytes = 0;
  private level = 0;
  /** The segment's response, and the shared link for as long as it is crossing that. */
  private response?: Exchange = undefined;
  private link?: AccessLink = undefined;

  constructor(
    private readonly venue: Venue,
    private viewing: Viewing,
  ) {
    this.agenda = venue.edge.world.agenda;
    this.id = this.agenda.enrol(this);
  }

  play(viewing: Viewing): void {
    this.viewing = viewing;
    this.level = 0;
    this.ask('master', this.venue.titles.masterOf(viewing.visit.title), viewing.visit.arrival);
  }

  wake(): void {
    if (this.agenda.now !== this.dueAt) return;
    this.dueAt = NaN;
    if (this.link) return this.checkOnLink(this.link);
    const { edge } = this.venue;
    const { visit } = this.viewing;
    const request = edge.world.pool.open(this);
    request.file = this.file;
    request.start = 0;
    request.end = this.bytes;
    request.client = visit.client;
    request.isMeasured = visit.isMeasured;
    if (edge.take(request)) this.receive(request);
  }

  receive(response: Exchange): void {
    const { venue, viewing, errand } = this;
    venue.onAnswer(response);
    if (errand === 'segment') return this.beginTransfer(response);
    viewing.playout.advanceTo(this.agenda.now);
    if (errand !== 'master') this.readPlaylist(response);
    viewing.playout.playlistBytes += response.bodyBytes;
    this.close(response, response.bodyBytes);
    if (errand === 'playlist' && !viewing.playout.hasLeft) this.askForSegment();
    else this.goOn();
  }

  /** The shared link has carried all of the segment. The viewer's own path may not have. */
  cross(): void {
    this.link = undefined;
    this.dueAt = NaN;
    this.viewing.download.holdTo(this.agenda.now, this.viewing.download.size);
    this.finishAlone();
  }

  private goOn(): void {
    const { viewing, venue } = this;
    const { playout, ladder, visit } = viewing;
    const excess = playout.buffer + ladder.segmentLength - venue.options.maxBuffer;
    playout.advanceTo(playout.fetched < visit.segments ? playout.time + excess : playout.leavesAt);
    const isAhead = viewing.position > viewing.newest;
    if (isAhead) playout.advanceTo(viewing.nextReload);
    if (playout.hasLeft) return venue.onLeave(this, viewing);

    if (!isAhead && playout.fetched > 0) this.level = viewing.rule.choose();
    if (!isAhead && viewing.hasPlaylist[this.level]) return this.askForSegment();
    const playlist = venue.titles.playlistOf(visit.title, this.level);
    this.ask(isAhead ? 'reload' : 'playlist', playlist, playout.time);
  }

  /** As HLS has it: a live playlist is loaded again after a segment, or half one if it was the same. */
  private readPlaylist({ version, sentAt }: Exchange): void {
    const { viewing } = this;
    const { ladder, visit } = viewing;
    viewing.hasPlaylist[this.level] = true;
    if (!ladder.isLive) return;
    if (viewing.newest < 0) {
      const { titles, options } = this.venue;
      // However slow the playlist was, the viewer takes no segment past those that the run has.
      const newest = Math.min(version, titles.newestOf(visit.title, titles.lastArrival));
      viewing.start = newest + 1 - options.liveSegments;
    }
    viewing.nextReload = sentAt + ladder.segmentLength / (version > viewing.newest ? 1 : 2);
    viewing.newest = Math.max(viewing.newest, version);
  }

  private askForSegment(): void {
    const { viewing, level } = this;
    const { titles } = this.venue;
    const { visit, playout } = viewing;
    const file = titles.segmentOf(visit.title, level, viewing.position);
    viewing.download.request(level, titles.sizes[file], playout.time, playout.buffer);
    viewing.watcher?.(playout.time, playout.buffer, viewing.ladder.rates[level]);
    this.ask('segment', file, playout.time + visit.path.latencyAt(playout.time));
  }

  private ask(errand: Errand, file: number, time: number): void {
    this.errand = errand;
    this.file = file;
    this.bytes = this.venue.titles.sizes[file];
    this.wakeAt(time);
  }

  private wakeAt(time: number): void {
    this.dueAt = Math.max(time, this.agenda.now);
    if (time < Infinity) this.agenda.scheduleApart(this);
  }

  private beginTransfer(response: Exchange): void {
    const { download, playout } = this.viewing;
    const { links } = this.venue;
    this.response = response;
    const isOnLink = links.length > 0 && response.cache >= 0 && this.agenda.now < playout.leavesAt;
    download.begin(this.agenda.now, isOnLink);
    if (!isOnLink) return this.finishAlone();
    this.link = links[response.cache];
    this.link.start(this, download.size, download.pace(this.agenda.now, playout.leavesAt));
    this.wakeAt(download.pacedUntil);
  }

  private checkOnLink(link: AccessLink): void {
    const { download, playout } = this.viewing;
    const { now } = this.agenda;
    download.holdTo(now, download.size - link.bitsLeft(this));
    if (now >= playout.leavesAt) {
      download.stopAt(now);
    } else if (now < download.nextLook || !download.look(now)) {
      link.limit(this, download.pace(now, playout.leavesAt));
      return this.wakeAt(download.pacedUntil);
    }
    link.cancel(this);
    this.link = undefined;
    this.endTransfer();
  }

  private finishAlone(): void {
    this.viewing.download.finishAlone(this.agenda.now, this.viewing.playout.leavesAt);
    this.endTransfer();
  }

  private endTransfer(): void {
    const bytes = this.viewing.download.received / BITS_PER_BYTE;
    this.close(this.response as Exchange, bytes);
    this.viewing.settle(bytes);
    this.goOn();
  }

  private close(response: Exchange, bytes: number): void {
    this.venue.onSent(response, bytes);
    this.venue.edge.world.pool.close(response);
  }
}
