import { FailureSchedule } from '../../core/failures.js';
import type { Random } from '../../core/random.js';
import { MeteredArray, type DiskMeters } from '../../disks/metered-array.js';
import type { Store } from '../../disks/store.js';
import { Link } from '../../network/link.js';
import { Peers } from '../../network/peers.js';
import type { Clock } from '../../simulation/scheduler.js';
import type { Method } from './methods.js';
import type { EdgeParams } from './params.js';

export interface Proxy {
  readonly store: Store;
  readonly disks?: MeteredArray;
  readonly accessLink: Link;
  readonly toPeers: Link;
  readonly fromPeers: Link;
}

/** The hardware, and which of it is working. */
export class Cluster {
  readonly proxies: readonly Proxy[];
  readonly originLink: Link;
  readonly peers: Peers;
  private readonly diskSchedule: FailureSchedule;

  constructor(
    private readonly params: EdgeParams,
    method: Method,
    { clock, meters }: { readonly clock: Clock; readonly meters: DiskMeters },
    random: Random,
  ) {
    const { proxies, disks = 0, accessLink = Infinity, peerLink = Infinity } = params;
    this.proxies = Array.from({ length: proxies }, (_, id) => {
      const array = disks
        ? new MeteredArray({ ...params, disks }, clock).reportTo(meters)
        : undefined;
      return {
        // The first filter draws as that of `replay` does.
        store: method.createStore(array, random.stream(id === 0 ? 'admission' : `admission ${id}`)),
        disks: array,
        accessLink: new Link(accessLink),
        toPeers: new Link(peerLink),
        fromPeers: new Link(peerLink),
      };
    });
    this.originLink = new Link(params.originLink ?? Infinity);
    this.peers = new Peers(params, random);
    const drives = { size: proxies * disks };
    this.diskSchedule = new FailureSchedule(
      params.diskFailures,
      drives,
      random.stream('disk failures'),
    );
    this.switchDisks();
  }

  /** When something next fails or recovers. */
  get nextChange(): number {
    return Math.min(this.peers.schedule.nextTime, this.diskSchedule.nextTime);
  }

  isUp(proxy: number): boolean {
    return this.peers.schedule.isUp(proxy);
  }

  /** Applies the failures and recoveries that are due. Data is lost once `cutStreams` has run. */
  advance(time: number, cutStreams: () => void): void {
    const { disks = 1, stripeWidth } = this.params;
    const lost: [proxy: number, group?: number][] = [];
    this.peers.schedule.advance(time, {
      onFail: (proxy, losesData) => losesData && lost.push([proxy]),
    });
    this.diskSchedule.advance(time, {
      onFail: (disk, losesData) =>
        losesData &&
        lost.push([Math.floor(disk / disks), Math.floor((disk % disks) / stripeWidth)]),
    });
    this.switchDisks();
    cutStreams();
    for (const [proxy, group] of lost) this.proxies[proxy].store.wipe(group);
  }

  /** The disks of a proxy that is down are out of service too. */
  private switchDisks(): void {
    const { disks = 0 } = this.params;
    this.proxies.forEach((proxy, id) => {
      for (let disk = 0; disk < disks; disk++) {
        proxy.disks?.setFailed(disk, !this.isUp(id) || !this.diskSchedule.isUp(id * disks + disk));
      }
    });
  }
}
