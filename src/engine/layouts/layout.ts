import { z } from 'zod';
import { sum } from '../statistics/summary.js';
import { refuse } from '../schema/validation.js';
import type { Segments } from '../workload/segments.js';
import type { Placement } from './placement.js';

/** What is to be laid out, and on how many proxies. Cheap enough to build for a check. */
export interface Site {
  readonly proxies: number;
  readonly segmentSize: number;
  readonly clipSizes: Float64Array;
  readonly popularity: Float64Array;
}

export interface SegmentedSite extends Site {
  readonly segments: Segments;
  /** How often each segment is asked for, on any scale. */
  readonly demand: Float64Array;
}

/** How many proxies should hold each segment, and how those are chosen. */
export interface LayoutPlan {
  /** The mean for each segment, from 0 to the number of proxies. */
  readonly copies: Float64Array;
  readonly placement: Placement;
  /** The knobs as they came out, whether given or derived from a storage share. */
  readonly settings: Readonly<Record<string, number>>;
}

/** A parsed `layout`. */
export interface LayoutChoice {
  readonly name: string;
  readonly storageShare?: number;
}

export type LayoutOptions = z.ZodObject<{ name: z.ZodLiteral<string> }, z.core.$strict>;

export interface LayoutDefinition<Options extends LayoutOptions = LayoutOptions> {
  readonly options: Options;
  /** The option, if any, that counts copies and so cannot exceed the proxies. */
  readonly copiesOption?: string;
  /** The least and the greatest `storageShare` that the other options allow. */
  shareRange(options: z.output<Options>, site: Site): readonly [low: number, high: number];
  plan(options: z.output<Options>, site: SegmentedSite): LayoutPlan;
}

export function defineLayout<Options extends LayoutOptions>(
  definition: LayoutDefinition<Options>,
): LayoutDefinition<Options> {
  return definition;
}

export const storageShareSchema = (): z.ZodOptional<z.ZodNumber> =>
  z
    .number()
    .min(0)
    .optional()
    .describe('Storage to use, as a share of what every clip on every proxy would take');

/** A refinement for a layout whose `knob` can be derived from `storageShare`. */
export function knobOrShare(
  knob: string,
): (options: Record<string, unknown>, context: z.RefinementCtx) => void {
  return (options, context) => {
    if (options[knob] === undefined || options.storageShare === undefined) return;
    refuse(context, knob, 'cannot be combined with storageShare, which decides it');
  };
}

/** The share of all bytes that lie in first segments. */
export function firstSegmentShare({ clipSizes, segmentSize }: Site): number {
  return sum(clipSizes.map((size) => Math.min(size, segmentSize))) / sum(clipSizes);
}
