/** Released names, each with the name that has taken its place. */
export interface Aliases {
  /** Dotted paths, where `*` stands for each entry of a list. */
  readonly params?: Readonly<Record<string, string>>;
  readonly metrics?: Readonly<Record<string, string>>;
}

/** By model. No other code knows an old name, and no entry may ever be taken out. */
export const ALIASES: Readonly<Record<string, Aliases | undefined>> = {
  cluster: {
    params: {
      clipSize: 'objectSize.mean',
      clipSizeSpread: 'objectSize.spread',
      clipRate: 'objectRate',
    },
  },
  'disk-cache': {
    params: { clipRate: 'objectRate' },
  },
  'disk-placement': {
    params: { zipf: 'workload.zipf' },
  },
  edge: {
    params: { clipRate: 'objectRate' },
  },
  layered: {
    params: { link: 'originLink' },
  },
  'network-aware': {
    params: { clipRate: 'objectRate', value: 'revenue', 'videos.*.value': 'videos.*.revenue' },
    metrics: {
      meanDelay: 'meanStartupDelay',
      medianDelay: 'medianStartupDelay',
      p95Delay: 'p95StartupDelay',
      meanQuality: 'meanQualityShare',
      trafficReduction: 'byteHitRatio',
      valuePerHour: 'revenuePerHour',
      addedValuePerHour: 'addedRevenuePerHour',
      totalValue: 'totalRevenue',
      totalAddedValue: 'totalAddedRevenue',
    },
  },
  replay: {
    metrics: { missedBytes: 'originBytes' },
  },
};
