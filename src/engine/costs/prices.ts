import { z } from 'zod';
import { BITS_PER_BYTE, SECONDS_PER_HOUR } from '../core/units.js';
import { amount } from '../workload/layers.js';

export const HOURS_PER_MONTH = 730;
const TB = 1e12;
const MBPS = 1e6;

const price = (description: string): z.ZodOptional<z.ZodNumber> =>
  amount().optional().describe(description);

export const priceFields = {
  perProxy: price('For each proxy, a month'),
  perDisk: price('For each disk, a month'),
  perStoredTB: price('For each TB of cache, a month'),
  perOriginTB: price('For each TB from the origin'),
  perOriginMbps: price('For each Mbit/s of the 95th percentile of origin traffic, a month'),
  perPeerTB: price('For each TB between proxies'),
};

/** The `prices` parameter. */
export const pricesSchema = z
  .strictObject(priceFields)
  .optional()
  .describe('What things cost, all in one currency. What is left out is free');

export type Prices = NonNullable<z.output<typeof pricesSchema>>;

/** What is paid for, over all proxies, whether they are up or down. */
export interface Usage {
  readonly proxies: number;
  readonly disks?: number;
  /** The capacity, or what is cached where there is no limit. */
  readonly storedBytes: number;
  readonly meanOriginRate: number;
  readonly p95OriginRate: number;
  readonly meanPeerRate?: number;
}

/** What a month costs, item by item. */
export function monthlyCosts(prices: Prices, usage: Usage): Record<string, number> {
  const { perProxy = 0, perDisk = 0, perStoredTB = 0 } = prices;
  const { perOriginTB = 0, perOriginMbps = 0, perPeerTB = 0 } = prices;
  const terabytesAt = (rate = 0): number =>
    (rate * HOURS_PER_MONTH * SECONDS_PER_HOUR) / BITS_PER_BYTE / TB;
  return {
    proxies: perProxy * usage.proxies,
    disks: perDisk * (usage.disks ?? 0),
    storage: (perStoredTB * usage.storedBytes) / TB,
    originTraffic: perOriginTB * terabytesAt(usage.meanOriginRate),
    originBandwidth: (perOriginMbps * usage.p95OriginRate) / MBPS,
    peerTraffic: perPeerTB * terabytesAt(usage.meanPeerRate),
  };
}
