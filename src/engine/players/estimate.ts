import { z } from 'zod';
import { seconds } from '../core/quantity.js';
import { namedChoice } from '../schema/named-choice.js';
import { mean } from '../statistics/summary.js';

/** What a player believes of its path, from the downloads that it has completed. */
export interface Estimate {
  /** Bits a second, once the first has come. */
  throughput: number;
  /** Seconds until the first bit. */
  latency: number;
  add(throughput: number, latency: number, transferTime: number): void;
}

const halfLife = seconds().refine((time) => time >= 0.001 && time <= 3600, 'must be 1 ms to 1 h');

export const estimatorSchema = namedChoice([
  z
    .strictObject({
      name: z.literal('exponential'),
      fastHalfLife: halfLife.prefault(3).describe('Of one average'),
      slowHalfLife: halfLife.prefault(8).describe('Of the other'),
    })
    .describe('The more cautious of two exponential averages'),
  z
    .strictObject({
      name: z.literal('recent'),
      samples: z.int().min(1).max(100).default(3).describe('How many downloads'),
    })
    .describe('The mean of the last few downloads'),
]);

export type EstimatorOptions = z.output<typeof estimatorSchema>;

export function createEstimate(options: EstimatorOptions, segmentLength: number): Estimate {
  return options.name === 'recent'
    ? new RecentMean(options.samples)
    : new TwoAverages(options, segmentLength);
}

/** What a sample that took some time weighs in an average with this half-life. */
const shareAfter = (time: number, halfLife: number): number =>
  -Math.expm1((-Math.LN2 * time) / halfLife);

/** Each average starts from zero, and is divided by the weight that its samples have had. */
class TwoAverages implements Estimate {
  throughput = 0;
  latency = 0;
  /** For each of the four averages, its total and its weight; then the shares of a latency. */
  private readonly sums: number[];

  constructor(
    private readonly options: { readonly fastHalfLife: number; readonly slowHalfLife: number },
    segmentLength: number,
  ) {
    const fast = shareAfter(segmentLength, options.fastHalfLife);
    // One array holds its numbers side by side, where fields would each be boxed.
    this.sums = [0, 0, 0, 0, 0, 0, 0, 0, fast, shareAfter(segmentLength, options.slowHalfLife)];
  }

  add(throughput: number, latency: number, transferTime: number): void {
    const { options, sums } = this;
    const fast = shareAfter(transferTime, options.fastHalfLife);
    const slow = shareAfter(transferTime, options.slowHalfLife);
    this.throughput = Math.min(blend(sums, 0, throughput, fast), blend(sums, 2, throughput, slow));
    this.latency = Math.max(blend(sums, 4, latency, sums[8]), blend(sums, 6, latency, sums[9]));
  }
}

function blend(sums: number[], at: number, sample: number, share: number): number {
  sums[at] += share * (sample - sums[at]);
  sums[at + 1] += share * (1 - sums[at + 1]);
  return sums[at] / sums[at + 1];
}

class RecentMean implements Estimate {
  throughput = 0;
  latency = 0;
  private readonly throughputs: number[] = [];
  private readonly latencies: number[] = [];
  private added = 0;

  constructor(private readonly samples: number) {}

  add(throughput: number, latency: number): void {
    const place = this.added++ % this.samples;
    this.throughputs[place] = throughput;
    this.latencies[place] = latency;
    this.throughput = mean(this.throughputs);
    this.latency = mean(this.latencies);
  }
}
