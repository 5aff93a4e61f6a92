import type { Failure } from '../core/failures.js';
import type { Random } from '../core/random.js';
import type { Choice } from '../policies/registry.js';
import type { Agenda } from '../structures/agenda.js';
import type { Content } from './content.js';
import type { Exchange, ExchangePool } from './exchange.js';
import { isHit } from './outcome.js';
import type { Behaviour, Server } from './servers/server.js';

/** From the viewer inwards. */
export const TIER_NAMES = ['edge', 'regional', 'shield'] as const;
export type TierName = (typeof TIER_NAMES)[number];

export const ROUTINGS = ['client', 'hash', 'random'] as const;
export type Routing = (typeof ROUTINGS)[number];

/**
 * A tier with nothing left open. Sizes are those of each cache. Write it, and `World`, as one literal:
 * V8 gives an object made by a spread a new shape each time, and then compiles the caches again.
 */
export interface TierSettings extends Behaviour {
  readonly name: TierName;
  readonly server: Server;
  readonly caches: number;
  readonly routing: Routing;
  /** Bytes, or objects with `countsObjects`; Infinity if there is no limit. */
  readonly capacity: number;
  readonly countsObjects: boolean;
  readonly ramSize: number;
  readonly policy: Choice;
  readonly admission?: Choice;
  /** Seconds that each response takes to reach whoever asked. */
  readonly latency: number;
  readonly accessLink?: number;
  readonly failures: readonly Failure[];
  readonly alwaysDown: number;
  /** Every file to be asked for, in order, for a policy that reads ahead. */
  readonly future?: Int32Array;
}

/** What all the caches of a run share. */
export interface World {
  readonly agenda: Agenda;
  readonly pool: ExchangePool;
  readonly content: Content;
  readonly random: Random;
  /** Whether a fetched object is stored only one tier nearer the viewer than it was found. */
  readonly copiesDown: boolean;
  /** How far into a second of the servers' clocks time 0 lies. */
  readonly clockPhase: number;
  /** The share of all objects that is played. */
  readonly sampleRate: number;
}

/** What a tier did for the measured requests. */
export class TierCounts {
  requests = 0;
  hits = 0;
  requestedBytes = 0;
  hitBytes = 0;
  /** Requests that found no cache of the tier up. */
  bypassed = 0;
  ramReadBytes = 0;
  diskReadBytes = 0;
  writtenBytes = 0;

  add({ outcome, bodyBytes }: Exchange): void {
    this.requests++;
    this.requestedBytes += bodyBytes;
    if (!isHit(outcome)) return;
    this.hits++;
    this.hitBytes += bodyBytes;
  }
}
