import { FailureSchedule, type Failure } from '../core/failures.js';
import type { Random } from '../core/random.js';
import { NONE } from '../structures/index-list.js';
import { ProxyLoad } from './proxy-load.js';

/** In a larger cluster a proxy does not ask all holders of a segment, but some of them in turn. */
const MAX_PROXIES_ASKED = 128;
const HOLDERS_ASKED = 4;
/** A prime above any number of proxies, so that the turns jump about and still reach them all. */
const TURN_STRIDE = 1_000_003;

/** Says which proxies to ask for a segment. */
export interface Directory {
  /** Writes them to the start of `into`, and returns how many. */
  holders(segment: number, into: Int32Array): number;
  /** The same, but it may stop at `enough`, which differ by `turn`, a proxy's number. */
  someHolders?(segment: number, into: Int32Array, enough: number, turn: number): number;
}

interface PeerOptions {
  readonly proxies: number;
  readonly failures: readonly Failure[];
  readonly failedProxies: number;
  readonly peerChoice?: 'least-loaded' | 'random';
}

/** The proxies of a cluster as each sees the others: who is up, how busy, and whom to ask. */
export class Peers {
  readonly count: number;
  readonly schedule: FailureSchedule;
  readonly load: ProxyLoad;
  private readonly candidates: Int32Array;
  private readonly draws?: Random;
  private turn = 0;

  /** Pass the run's own `random`. */
  constructor({ proxies, failures, failedProxies, peerChoice }: PeerOptions, random: Random) {
    this.count = proxies;
    const fleet = { size: proxies, alwaysDown: failedProxies };
    this.schedule = new FailureSchedule(failures, fleet, random.stream('failures'));
    this.load = new ProxyLoad(proxies);
    this.candidates = new Int32Array(proxies);
    this.draws = peerChoice === 'random' ? random.stream('peers') : undefined;
  }

  /** One of the live proxies that the directory lists and that `canServe`; NONE if there is none. */
  find(directory: Directory, segment: number, canServe?: (proxy: number) => boolean): number {
    if (this.count > MAX_PROXIES_ASKED && directory.someHolders) {
      this.turn = (this.turn + TURN_STRIDE) % this.count;
      const some = directory.someHolders(segment, this.candidates, HOLDERS_ASKED, this.turn);
      const peer = this.choose(some, canServe);
      if (peer !== NONE || some < HOLDERS_ASKED) return peer;
    }
    return this.choose(directory.holders(segment, this.candidates), canServe);
  }

  private choose(count: number, canServe?: (proxy: number) => boolean): number {
    const { candidates, schedule, draws } = this;
    if (canServe || schedule.live.length < this.count) {
      const listed = count;
      count = 0;
      for (let i = 0; i < listed; i++) {
        const proxy = candidates[i];
        if (schedule.isUp(proxy) && (!canServe || canServe(proxy))) candidates[count++] = proxy;
      }
    }
    if (count === 0) return NONE;
    return draws ? candidates[draws.below(count)] : this.load.leastLoaded(candidates, count);
  }
}
