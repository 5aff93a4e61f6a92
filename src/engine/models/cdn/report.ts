import { BITS_PER_BYTE } from '../../core/units.js';
import { monthlyCosts } from '../../costs/prices.js';
import { CAUSES, isHit, Outcome, OUTCOME_COUNT, type Cause } from '../../http/outcome.js';
import type { Tier } from '../../http/tier.js';
import { largest, share, sum } from '../../statistics/summary.js';
import type { CdnMeter } from './meter.js';
import type { Metrics } from './metrics.js';
import type { CdnSetup } from './params.js';
import { UNSCALED, type Counted, type Scale } from './scale.js';
import { tierRows, type TierRow } from './tier-rows.js';

/** A run that is over. */
export interface Played {
  readonly meter: CdnMeter;
  /** Where rates are not those of the measured requests alone. */
  readonly traffic?: CdnMeter;
  readonly tiers: readonly Tier[];
}

export type Series = Record<string, (number | null)[]>;

export interface CdnReport {
  readonly metrics: Metrics;
  readonly details: {
    readonly misses: { cause: Cause; requests: number; bytes: number }[];
    readonly tiers: TierRow[];
    readonly overTime: Series;
    readonly costs?: Record<string, number>;
  };
}

/** The requests or bytes of some windows, by outcome. */
class ByOutcome {
  readonly all: number;
  readonly missed: number;
  private readonly amounts = new Float64Array(OUTCOME_COUNT);

  constructor(cells: Float64Array, scale: Scale[Counted]) {
    const { amounts } = this;
    cells.forEach((amount, cell) => (amounts[cell % OUTCOME_COUNT] += amount));
    const missed = sum(amounts.filter((_, outcome) => !isHit(outcome)));
    const hit = sum(amounts) - missed;
    this.all = sum(amounts) * scale.all;
    this.missed = Math.min(this.all, missed * scale.missed);
    const [hits, misses] = [share(this.hit, hit), share(this.missed, missed)];
    amounts.forEach(
      (amount, outcome) => (amounts[outcome] = amount * (isHit(outcome) ? hits : misses)),
    );
  }

  get hit(): number {
    return this.all - this.missed;
  }

  of(outcome: keyof typeof Outcome): number {
    return this.amounts[Outcome[outcome]];
  }
}

export function report(setup: CdnSetup, played: Played, scale = UNSCALED): CdnReport {
  const { meter, traffic = meter } = played;
  const requests = new ByOutcome(meter.requests, scale.requests);
  const bytes = new ByOutcome(meter.bytes, scale.bytes);
  const originBytes = sum(meter.series.totals.originBytes) * scale.bytes.origin;
  const tiers = tierRows(played.tiers, scale);
  const total = (key: 'diskReadBytes' | 'ramReadBytes' | 'writtenBytes' | 'cachedBytes'): number =>
    sum(tiers.map((tier) => tier[key]));
  const rates = traffic.seconds > 0 ? ratesOf(traffic, scale) : undefined;
  const costs =
    setup.prices &&
    rates &&
    monthlyCosts(setup.prices, {
      ...rates,
      proxies: sum(tiers.map(({ caches }) => caches)),
      storedBytes: sum(tiers.map((tier) => tier.totalSize ?? tier.cachedBytes)),
    });
  const metrics: Metrics = {
    hitRatio: share(requests.hit, requests.all),
    byteHitRatio: share(bytes.hit, bytes.all),
    byteOffload: 1 - share(originBytes, bytes.all),
    ...Object.fromEntries(tiers.slice(1).map((row) => [`${row.tier}HitRatio`, row.hitRatio])),
    requests: requests.all,
    hits: requests.hit,
    staleHits: requests.of('stale'),
    collapsedRequests: requests.of('collapsed'),
    misses: requests.missed,
    ...Object.fromEntries(CAUSES.map((cause) => [`${cause}Misses`, requests.of(cause)])),
    bypassedRequests: played.tiers[0].counts.bypassed * scale.requests.missed,
    requestedBytes: bytes.all,
    originRequests: sum(meter.series.totals.originRequests) * scale.requests.origin,
    originRevalidations: meter.revalidations * scale.requests.origin,
    originBytes,
    ...rates,
    meanResponseTime: meter.responseTimes.mean,
    medianResponseTime: meter.responseTimes.percentile(0.5),
    p95ResponseTime: meter.responseTimes.percentile(0.95),
    p99ResponseTime: meter.responseTimes.percentile(0.99),
    diskReadBytes: total('diskReadBytes'),
    ramReadBytes: total('ramReadBytes'),
    writtenBytes: total('writtenBytes'),
    cachedBytes: total('cachedBytes'),
    ...(costs && { costPerMonth: sum(Object.values(costs)) }),
  };
  const misses = CAUSES.map((cause) => ({
    cause,
    requests: requests.of(cause),
    bytes: bytes.of(cause),
  }));
  return {
    metrics,
    details: {
      misses,
      tiers,
      overTime: overTime(rates ? traffic : meter, scale),
      ...(costs && { costs }),
    },
  };
}

type Rates = Record<
  `${'meanServed' | `${'mean' | 'p95' | 'peak' | 'worstHour'}Origin`}Rate`,
  number
>;

function ratesOf(meter: CdnMeter, scale: Scale): Rates {
  const servedBytes = sum(meter.bytes) * scale.bytes.all;
  const originBytes = sum(meter.series.totals.originBytes) * scale.bytes.origin;
  return {
    meanServedRate: (servedBytes * BITS_PER_BYTE) / meter.seconds,
    meanOriginRate: (originBytes * BITS_PER_BYTE) / meter.seconds,
    p95OriginRate: meter.billedRate.p95 * scale.bytes.origin,
    peakOriginRate: largest(meter.billedRate.byWindow()) * scale.bytes.origin,
    worstHourOriginRate: meter.worstHourRate * scale.bytes.origin,
  };
}

function overTime(meter: CdnMeter, scale: Scale): Series {
  const { series } = meter;
  const time = series.times();
  const [requests, bytes] = (['requests', 'bytes'] as const).map((counted) =>
    time.map((_, window) => {
      const cells = meter[counted].subarray(window * OUTCOME_COUNT, (window + 1) * OUTCOME_COUNT);
      return new ByOutcome(cells, scale[counted]);
    }),
  );
  const hitRatio = ({ hit, all }: ByOutcome): number | null => (all > 0 ? hit / all : null);
  const originBytes = Array.from(series.totals.originBytes, (sent) => sent * scale.bytes.origin);
  return {
    time,
    hitRatio: requests.map(hitRatio),
    byteHitRatio: bytes.map(hitRatio),
    requests: requests.map(({ all }) => all),
    hits: requests.map(({ hit }) => hit),
    misses: requests.map(({ missed }) => missed),
    ...Object.fromEntries(
      CAUSES.map((cause) => [`${cause}Misses`, requests.map((window) => window.of(cause))]),
    ),
    requestedBytes: bytes.map(({ all }) => all),
    hitBytes: bytes.map(({ hit }) => hit),
    originRequests: Array.from(series.totals.originRequests, (n) => n * scale.requests.origin),
    originBytes,
    ...(meter.seconds > 0 && {
      meanOriginRate: originBytes.map((sent) => (sent * BITS_PER_BYTE) / series.windowLength),
    }),
  };
}
