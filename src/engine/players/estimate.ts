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
    : new TwoAverages(options.fastHalfLife, options.slowHalfLife, segmentLength);
}

/** An exponential average from zero, divided by the weight that its samples have had. */
class Average {
  private total = 0;
  private weight = 0;

  /** `share` is what the new sample weighs. */
  add(sample: number, share: number): number {
    this.total += share * (sample - this.total);
    this.weight += share * (1 - this.weight);
    return this.total / this.weight;
  }
}

const shareAfter = (time: number, halfLife: number): number =>
  -Math.expm1((-Math.LN2 * time) / halfLife);

class TwoAverages implements Estimate {
  throughput = 0;
  latency = 0;
  private readonly averages = [0, 1, 2, 3].map(() => new Average());
  private readonly latencyShares: number[];

  constructor(
    private readonly fast: number,
    private readonly slow: number,
    segmentLength: number,
  ) {
    this.latencyShares = [fast, slow].map((halfLife) => shareAfter(segmentLength, halfLife));
  }

  add(throughput: number, latency: number, transferTime: number): void {
    const { averages, latencyShares } = this;
    this.throughput = Math.min(
      averages[0].add(throughput, shareAfter(transferTime, this.fast)),
      averages[1].add(throughput, shareAfter(transferTime, this.slow)),
    );
    this.latency = Math.max(
      averages[2].add(latency, latencyShares[0]),
      averages[3].add(latency, latencyShares[1]),
    );
  }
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
