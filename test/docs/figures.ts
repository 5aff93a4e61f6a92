import { expect } from 'vitest';
import type { Example } from './example.js';

/**
 * For each example, the figures that its model's page prints from it. Each list must stand in one
 * line of the page, in its order and as precisely as it is printed.
 */
type Figures = Record<string, (example: Example) => number[][]>;

const ANY = undefined;
const [GB, MBIT] = [1e9, 1e6];
const span = (values: number[]) => [Math.min(...values), Math.max(...values)];
const most = (values: number[]) => Math.max(...values);
const gain = (value: number, over: number) => 100 * (value / over - 1);

const REPLICATIONS = ['uniform', 'request', 'request-bandwidth', 'optimal'];

const DISKS: Figures = {
  'disk-admission/table3-films': (e) => {
    const [statistical, peak] = ['large-deviation', 'peak'].map((method) =>
      e.all('maxStreams', ANY, method),
    );
    const total = (limits: number[]) => limits.reduce((sum, limit) => sum + limit);
    return [
      ...statistical.map((limit, film) => [limit, peak[film]]),
      [total(statistical), total(peak)],
    ];
  },
  'disk-placement/table4-printed-limits': (e) => [
    [e.at('typicalStreams', 10, 'uniform')],
    ...REPLICATIONS.map((replication) => [100, e.at('typicalStreams', 100, replication)]),
  ],
  'disk-placement/table4-striping': (e) =>
    [1, 2, 5, 10].map((width) => [
      width,
      ...e.all('typicalStreams', width),
      e.at('capacityStreams', width, 'request'),
    ]),
  'disk-placement/fig2-zipf': (e) => [
    [0, 1, 2].map((zipf) => e.at('typicalStreams', zipf, 'uniform', 1)),
    [e.at('typicalStreams', 2, 'request', 2)],
  ],
};

/** As the page gives a gain: the points between two hit ratios, and then each of them. */
const rise = (from: number, to: number) => [to - from, from, to];

const [SHORT, LONG] = [5000 / 24, 20_000 / 24];

const DISK_CACHE: Figures = {
  'disk-cache/fig3-disks': (e) => {
    const hits = (...values: unknown[]) => e.percent('hitRatio', LONG, 100, ...values);
    return [
      ...[1, 0.75].map((zipf) => rise(hits(zipf, 'lru', false), hits(zipf, 'lru', true))),
      rise(hits(1, 'lru', true), hits(1, 'explicit', true)),
      [
        ...e.percents('hitRatio', SHORT, 100, 1, 'lru'),
        e.percent('hitRatio', SHORT, 100, 1, 'explicit', true),
      ],
    ];
  },
  'disk-cache/fig4-length': (e) => [
    [8.3, 83].flatMap((length) =>
      ['lfu', 'lru'].map((policy) => e.percent('hitRatio', length, 1, policy, true)),
    ),
  ],
  'disk-cache/fig4-length-50-disks': (e) => [
    ['lfu', 'lru'].map((policy) => e.percent('hitRatio', 8.3, 0.75, policy, true)),
  ],
  'disk-cache/fig5-zipf': (e) => [
    [0.5, 0.75, 1.25].map((zipf) => {
      const [plain, replicated] = e.percents('hitRatio', zipf, LONG, 100, 'lru');
      return replicated - plain;
    }),
  ],
  'disk-cache/fig6-utilisation': (e) =>
    ['by-request', 'exponential'].map((lengths) => [
      ...e.percents('diskUtilisation', lengths, 1, 'lru'),
      e.percent('diskUtilisation', lengths, 1, 'explicit', true),
    ]),
  'disk-cache/requests-or-bytes': (e) =>
    e.percents('hitRatio').map((hits, policy) => [hits, e.percents('byteHitRatio')[policy]]),
};

const HEURISTICS = ['popularity', 'revenue', 'revenue-density', 'shadow-price'];

const LAYERED: Figures = {
  'layered/table2-small-problems': (e) =>
    [3, 15].flatMap((link) =>
      [3, 7].map((cache) => {
        const revenue = (placement: string) =>
          e.at('revenuePerHour', link * MBIT, cache * GB, placement);
        return [
          link,
          cache,
          ...HEURISTICS.map((name) => -gain(revenue(name), revenue('exhaustive'))),
        ];
      }),
    ),
  'layered/fig2-link': (e) => [
    [10, 150].flatMap((link) =>
      ['revenue-density', 'popularity'].map((name) =>
        e.percent('revenueShare', link * MBIT, name, 54 * GB),
      ),
    ),
  ],
  'layered/fig3-cache': (e) => {
    const share = (name: string, link: number) =>
      e.percent('revenueShare', 250 * GB, name, link * MBIT);
    return [
      ['revenue-density', 'revenue', 'shadow-price'].map((name) => share(name, 10)),
      [share('revenue-density', 150), share('popularity', 150)],
    ];
  },
  'layered/fig4-5-cache-and-link': (e) => [
    [
      ...[12, 54, 250].map((cache) => e.percent('revenueShare', cache * GB, 10 * MBIT)),
      ...[10, 80, 150].map((link) => e.percent('revenueShare', 54 * GB, link * MBIT)),
    ],
    span(e.percents('blockingProbability')),
  ],
  'layered/fig6-zipf': (e) => [
    [
      ...span(e.percents('revenueShare', 54 * GB, ANY, 60 * MBIT)),
      ...span(e.percents('revenueShare', 54 * GB, 1)),
    ],
  ],
  'layered/fig7-request-rate': (e) => [
    [
      e.percent('revenueShare', 54 * GB, 0.05556, 60 * MBIT),
      e.percent('revenueShare', 54 * GB, 0.09259, 100 * MBIT),
    ],
  ],
  'layered/fig8-negotiation': (e) => {
    const gains = (metric: string, method: string) =>
      span(e.percents(metric, 12 * GB, ANY, method));
    const excess = (cache: number) => {
      const [analytic, simulated] = ['analytic', 'simulation'].map((method) =>
        e.all('revenuePerHour', cache * GB, ANY, method),
      );
      return span(analytic.map((revenue, link) => gain(revenue, simulated[link])));
    };
    return [
      [
        ...gains('negotiationGain', 'analytic'),
        e.percent('negotiationGain', 560 * GB, 120 * MBIT, 'analytic'),
        ...gains('correctedNegotiationGain', 'analytic'),
        ...gains('negotiationGain', 'simulation'),
      ],
      [...excess(12), ...excess(560)],
    ];
  },
  'layered/fig9-queue-link': (e) => [
    [
      ...span(e.percents('queueingGain', ANY, 'arrival', 54 * GB)),
      ...[54, 540].map((cache) => most(e.percents('queueingGain', ANY, ANY, cache * GB))),
    ],
  ],
  'layered/fig10-queue-length': (e) => [
    [
      ...[1200, 7200].map((length) => e.percent('queueingGain', length, 'resources')),
      Math.min(...e.percents('queueingGain', ANY, 'arrival')),
    ],
  ],
  'layered/fig11-partial-cache': (e) => [
    [most(e.percents('servedRatio', ANY, 1, 54 * GB)), 25, 50],
    [e.percent('servedRatio', 1, 0, 54 * GB), 54],
  ],
  'layered/fig12-partial-zipf': (e) => {
    for (const zipf of [0.6, 1.3]) {
      expect(e.at('servedRatio', 1, 0, zipf)).toBe(most(e.all('servedRatio', ANY, ANY, zipf)));
    }
    return [];
  },
};

const rcache = (number: number) => `rcache-${number}`;

const CLUSTER: Figures = {
  'cluster/fig5-beta': (e) => [
    [1.07, e.percent('hitRatio', 1.07), e.percent('storageEfficiency', 1.07)],
    [e.percent('uncachedShare', 1.07), 1.07],
    [1, 1.05, 2].map((beta) => e.percent('remoteHitRatio', beta)),
  ],
  'cluster/fig5-gamma': (e) => [
    [0.5, e.percent('hitRatio', 0.5), e.percent('storageEfficiency', 0.5)],
  ],
  'cluster/fig6-layouts': (e) => {
    const at3 = (metric: string, layout: object) => e.percent(metric, layout, 0.03);
    const alone = (policy: string) => at3('hitRatio', { name: 'standalone', policy });
    return [
      [4, 3, 2, 1].map((number) => at3('localHitRatio', { name: rcache(number) })),
      ['lru', 'lfu'].map((policy) => at3('hitRatio', { name: rcache(1) }) / alone(policy)),
      ['rendezvous', rcache(4)].flatMap((name) => [
        at3('hitRatio', { name }),
        at3('localHitRatio', { name }),
      ]),
    ];
  },
  'cluster/fig6-standalone': (e) => [
    ['lfu', 'lru'].map((policy) => e.percent('hitRatio', policy, 0.03)),
  ],
  'cluster/fig6-full-hits': (e) => [[8, e.percent('hitRatio', rcache(1), 0.08)]],
  'cluster/fig7-first-segment': (e) => [span(e.percents('firstSegmentMissRatio').slice(0, 4))],
  'cluster/fig8a-switch-overs-beta': (e) => [
    [1, 1.07, 2].map((beta) => e.percent('switchOverRatio', beta)),
  ],
  'cluster/fig8b-switch-overs-storage': (e) => [
    [
      ...[4, 3, 1, 2].map((number) => e.percent('switchOverRatio', rcache(number), 0.06)),
      e.percent('switchOverRatio', rcache(3), 0.03),
    ],
  ],
};

const delays = (e: Example) => e.all('meanStartupDelay', 32 * GB);

const NETWORK_AWARE: Figures = {
  'network-aware/fig5-constant-bandwidth': (e) => [
    e.percents('byteHitRatio', 32 * GB),
    delays(e),
    e.percents('meanQualityShare', 32 * GB),
  ],
  'network-aware/fig6-popularity-skew': (e) => {
    const ends = (metric: string, scale: number) =>
      ['ib', 'pb'].flatMap((policy) =>
        [0.5, 1.2].map((zipf) => scale * e.at(metric, zipf, policy, 32 * GB)),
      );
    return [[...ends('meanStartupDelay', 1), ...ends('byteHitRatio', 100)]];
  },
  'network-aware/fig7-high-variability': (e) => [delays(e)],
  'network-aware/fig8-low-variability': (e) => [delays(e)],
  'network-aware/fig9-bandwidth-factor': (e) => [
    [
      ...[0, 0.5, 1].map((factor) => e.percent('byteHitRatio', factor, 32 * GB)),
      ...[0, 0.5, 1].map((factor) => e.at('meanStartupDelay', factor, 32 * GB)),
    ],
  ],
  'network-aware/fig10-value': (e) => [
    [...e.all('totalAddedRevenue', 32 * GB), ...e.percents('byteHitRatio', 32 * GB)],
  ],
  'network-aware/fig11-value-variability': (e) => [e.all('totalAddedRevenue', 32 * GB)],
  'network-aware/fig12-value-bandwidth-factor': (e) => [
    [0.6, 0.5].map((factor) => e.at('totalAddedRevenue', 'pb-v', factor, 32 * GB)),
    ...[
      (size) => e.at('totalAddedRevenue', 'ib-v', 1, size),
      (size) => e.at('totalAddedRevenue', 'pb-v', 0, size),
    ].map((baseline) =>
      [8, 32, 128].map((size) =>
        gain(e.at('totalAddedRevenue', 'pb-v', 0.5, size * GB), baseline(size * GB)),
      ),
    ),
  ],
  'network-aware/estimators': (e) => [e.all('meanStartupDelay')],
};

const EDGE: Figures = {
  'edge/methods': (e) =>
    ['lru', 'explicit', 'twod', 'revenue-density', 'shadow-price', 'ib', 'pb'].map((policy) => [
      e.percent('byteHitRatio', policy),
      e.at('blockingProbability', policy),
      e.at('meanStartupDelay', policy),
    ]),
};

export const FIGURES = {
  ...EDGE,
  ...DISKS,
  ...DISK_CACHE,
  ...LAYERED,
  ...CLUSTER,
  ...NETWORK_AWARE,
};
