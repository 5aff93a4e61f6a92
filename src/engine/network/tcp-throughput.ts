import { BITS_PER_BYTE } from '../core/units.js';

const SEGMENT_BITS = 1460 * BITS_PER_BYTE;
const ROUND_TRIPS_PER_TIMEOUT = 4;
const LEAST_LOSS_RATE = 1e-15;

/**
 * The steady rate of a TCP flow in bit/s, by the formula of Padhye and others with one
 * acknowledgement a segment. At low loss it falls as 1 / (RTT √p); timeouts then take over.
 */
export function tcpThroughput(lossRate: number, roundTripTime: number): number {
  const fastRetransmits = Math.sqrt((2 * lossRate) / 3);
  const timeoutChance = Math.min(1, 3 * Math.sqrt((3 * lossRate) / 8));
  const timeouts = timeoutChance * lossRate * (1 + 32 * lossRate * lossRate);
  return SEGMENT_BITS / (roundTripTime * (fastRetransmits + ROUND_TRIPS_PER_TIMEOUT * timeouts));
}

/** The loss rate at which TCP reaches `throughput`; 1 where even that is too fast. */
export function tcpLossRate(throughput: number, roundTripTime: number): number {
  let [low, high] = [LEAST_LOSS_RATE, 1];
  while (high > low * (1 + 1e-6)) {
    const middle = Math.sqrt(low * high);
    if (tcpThroughput(middle, roundTripTime) > throughput) low = middle;
    else high = middle;
  }
  return high;
}
