import { z } from 'zod';
import { namedChoice } from '../schema/named-choice.js';
import type { Random } from '../core/random.js';
import type { Connection } from './joint-delivery.js';
import { roundTripTimeSchema } from './path-schema.js';
import type { Paths } from './paths.js';
import { tcpLossRate, tcpThroughput } from './tcp-throughput.js';

const weight = z
  .number()
  .min(0)
  .max(1)
  .default(0)
  .describe('Least weight of the newest measurement: 0 averages them all, 1 keeps only the last');

const known = z
  .strictObject({ name: z.literal('mean') })
  .describe('The cache knows the true mean of each path');

const passive = z
  .strictObject({ name: z.literal('passive'), weight })
  .describe('Averages the throughput of past transfers on each path');

const tcp = z
  .strictObject({
    name: z.literal('tcp'),
    weight,
    probes: z.int().min(1).max(1000).default(100).describe('Packets sent with each request'),
    roundTripTime: roundTripTimeSchema()
      .prefault('100ms')
      .describe('For paths that have none of their own'),
  })
  .describe('Probes for loss, and applies the TCP throughput formula');

export type EstimatorChoice = z.output<typeof known | typeof passive | typeof tcp>;

/** An `estimator` parameter. */
export const estimatorSchema = (): z.ZodType<EstimatorChoice, string | { name: string }> =>
  namedChoice([known, passive, tcp]);

/**
 * Learns from a request that fetched `originBytes` over `connection`, and returns what the cache
 * then takes the bandwidth of the video's path to be, in bit/s.
 */
export type Estimator = (video: number, connection: Connection, originBytes: number) => number;

/** Pass the run's own `random`. */
export function createEstimator(choice: EstimatorChoice, paths: Paths, random: Random): Estimator {
  if (choice.name === 'mean') return (video) => paths.means[video];
  const averages = new RunningAverages(paths.means.length, choice.weight);

  if (choice.name === 'passive') {
    return (video, connection, originBytes) => {
      const path = paths.pathOf[video];
      if (originBytes > 0) averages.add(path, connection.throughput(originBytes));
      return averages.values[path];
    };
  }

  const draws = random.stream('probes');
  const { probes } = choice;
  return (video, connection) => {
    const path = paths.pathOf[video];
    const roundTripTime = paths.roundTripTimes[video] || choice.roundTripTime;
    // A path loses just as many packets as hold a TCP flow to its present bandwidth.
    const lossRate = tcpLossRate(connection.bandwidth, roundTripTime);
    const share = averages.add(path, countLosses(probes, lossRate, draws) / probes);
    // Seeing no loss does not make a path infinitely fast: assume half a lost packet.
    const leastLoss = (0.5 * share) / probes;
    return tcpThroughput(Math.max(averages.values[path], leastLoss), roundTripTime);
  };
}

/** A binomial draw, by stepping from one lost packet to the next. */
function countLosses(packets: number, lossRate: number, random: Random): number {
  if (lossRate === 1) return packets;
  const meanGap = -1 / Math.log1p(-lossRate);
  for (let losses = 0, sent = 0; ; losses++) {
    sent += 1 + Math.floor(random.exponential(meanGap));
    if (sent > packets) return losses;
  }
}

/** Plain means, which turn into exponential ones once a sample would weigh under `leastWeight`. */
class RunningAverages {
  readonly values: Float64Array;
  private readonly samples: Float64Array;

  constructor(
    count: number,
    private readonly leastWeight: number,
  ) {
    this.values = new Float64Array(count);
    this.samples = new Float64Array(count);
  }

  /** Returns the weight that the sample was given. */
  add(index: number, sample: number): number {
    const share = Math.max(this.leastWeight, 1 / ++this.samples[index]);
    this.values[index] += share * (sample - this.values[index]);
    return share;
  }
}
