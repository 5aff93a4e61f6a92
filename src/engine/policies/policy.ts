import type { z } from 'zod';
import type { Random } from '../core/random.js';
import type { BatchCache, BatchContext } from './batch/batch-cache.js';
import type { Slots } from './slots.js';

/**
 * The order in which a cache gives objects up. The cache knows what it holds and when it is full;
 * the policy is told what happens and names the victims. A held object goes by its slot.
 *
 * These are plain functions, with no `this`, so that the cache can call them without a method
 * lookup, which would slow down as soon as one thread had run several policies.
 */
export interface EvictionPolicy {
  /** A held object was requested. */
  readonly onHit: (slot: number) => void;
  /** An object that is not held was requested. It may be inserted next, or later, or never. */
  readonly onMiss?: (object: number) => void;
  /** The first step of an insertion, before any eviction. False turns the object away. */
  readonly accept?: (object: number, size: number) => boolean;
  /** Forgets one slot and returns it. Called until the new object fits. */
  readonly evict: () => number;
  /** Forgets a slot that leaves for a reason of the caller's, such as its age. */
  readonly remove: (slot: number) => void;
  /** The last step of an insertion: the object has its slot, which others may have had before. */
  readonly add: (slot: number) => void;
  /** Given by a policy that knows it anyway: the slot that was used longest ago, or NONE. */
  readonly leastRecent?: () => number;
}

/** What a policy may know. Its sizes are in the capacity's unit: bytes, or 1 for each object. */
export interface PolicyContext {
  /** What the cache holds. Only the cache takes and releases these. */
  readonly slots: Slots;
  readonly capacity: number;
  /** Every lookup to come, in order, where the caller knows them. */
  readonly future?: Int32Array;
}

/** Whether a missed object of this many bytes may enter the cache. */
export type AdmissionFilter = (object: number, bytes: number) => boolean;

export interface FilterContext {
  readonly objectCount: number;
  readonly random: Random;
}

export type NamedOptions = z.ZodObject<{ name: z.ZodLiteral<string> }, z.core.$strict>;

export interface Definition<Options extends NamedOptions, Context, Product> {
  /** A strict object with a literal `name`, described in one line. */
  readonly options: Options;
  create(context: Context, options: z.output<Options>): Product;
}

export type PolicyDefinition<Options extends NamedOptions = NamedOptions> = Definition<
  Options,
  PolicyContext,
  EvictionPolicy
> & {
  /** Set by a policy that cannot run without `future`. */
  readonly needsFuture?: boolean;
  /** A faster way to the same outcomes, for a caller that needs no more than a `BatchCache`. */
  createBatch?(context: BatchContext, options: z.output<Options>): BatchCache;
};

export type FilterDefinition<Options extends NamedOptions = NamedOptions> = Definition<
  Options,
  FilterContext,
  AdmissionFilter
>;

export function definePolicy<Options extends NamedOptions>(
  policy: PolicyDefinition<Options>,
): PolicyDefinition<Options> {
  return policy;
}

export function defineFilter<Options extends NamedOptions>(
  filter: FilterDefinition<Options>,
): FilterDefinition<Options> {
  return filter;
}
