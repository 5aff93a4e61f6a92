import type { Viewing } from '../../../players/viewing.js';
import { byName, Meter } from '../../../simulation/meter.js';
import { mean, percentile, share, sum } from '../../../statistics/summary.js';
import type { Viewers } from '../../../workload/viewers.js';
import type { Metrics } from '../metrics.js';
import type { AudienceParams } from './params.js';

const MBPS = 1e6;
/** What a second of stall costs in BOLA's score. */
const STALL_SCORE = 5;

const FIGURES = [
  ...['startupDelay', 'stalls', 'stallTime', 'time', 'bitRate'],
  ...['switches', 'rateChange', 'qoe', 'score', 'liveDelay'],
] as const;

const BYTES = ['playedBytes', 'unplayedBytes', 'abandonedBytes', 'playlistBytes'] as const;

/** What each measured viewing was like. A meter has the totals, but percentiles need every row. */
export class Experience {
  readonly meter: Meter<(typeof BYTES)[number]>;
  private readonly figures: Record<(typeof FIGURES)[number], Float64Array>;
  /** When each viewer left, those of the warm-up too. */
  private readonly departures: Float64Array;
  private count = 0;
  private liveCount = 0;

  /** A live channel has `lead` segments at time 0. */
  constructor(
    private readonly viewers: Viewers,
    private readonly weights: AudienceParams['qoe'],
    private readonly lead: number,
  ) {
    const { window, times } = viewers;
    this.departures = new Float64Array(times.length);
    this.meter = new Meter(window, BYTES);
    this.figures = byName(FIGURES, () => new Float64Array(window.rows));
  }

  add({ visit, playout, ladder, start }: Viewing): void {
    this.departures[visit.row] = playout.time;
    if (!visit.isMeasured) return;
    const { figures, meter, weights } = this;
    const { arrival, startupDelay, stallTime, watched, nominalBits, rateChange } = playout;
    const { segmentLength } = ladder;
    const time = playout.time - arrival;
    const penalty = weights.stallPenalty * stallTime + weights.startupPenalty * startupDelay;
    const segments = watched / segmentLength;
    const row = this.count++;
    figures.startupDelay[row] = startupDelay;
    figures.stalls[row] = playout.stalls;
    figures.stallTime[row] = stallTime;
    figures.time[row] = time;
    figures.bitRate[row] = share(nominalBits, time);
    figures.switches[row] = playout.switches;
    figures.rateChange[row] = rateChange;
    // A viewer who leaves at once would otherwise magnify the penalties without bound.
    figures.qoe[row] =
      (share(nominalBits, watched) - (rateChange + penalty) / Math.max(1, segments)) / MBPS;
    figures.score[row] = share(playout.utility - STALL_SCORE * stallTime, time);
    if (ladder.isLive) {
      const filmedAt = (start - this.lead) * segmentLength;
      figures.liveDelay[this.liveCount++] =
        arrival - filmedAt + share(playout.waitedSeconds, watched);
    }
    const slot = meter.slotOf(visit.row, arrival);
    for (const name of BYTES) meter.counts[name][slot] += playout[name];
  }

  metrics(): Metrics {
    const rowsOf = (name: string): number => (name === 'liveDelay' ? this.liveCount : this.count);
    const sorted = byName(FIGURES, (name) => this.figures[name].subarray(0, rowsOf(name)).sort());
    const { startupDelay, stalls, stallTime, bitRate, switches, qoe, liveDelay } = sorted;
    return {
      stalledViewerRatio: mean(stalls.map(Math.sign)),
      stallRatio: share(sum(stallTime), sum(sorted.time)),
      meanBitRate: mean(bitRate),
      meanStartupDelay: mean(startupDelay),
      medianStartupDelay: percentile(startupDelay, 0.5),
      p95StartupDelay: percentile(startupDelay, 0.95),
      p99StartupDelay: percentile(startupDelay, 0.99),
      meanStalls: mean(stalls),
      p95Stalls: percentile(stalls, 0.95),
      meanStallTime: mean(stallTime),
      p95StallTime: percentile(stallTime, 0.95),
      p99StallTime: percentile(stallTime, 0.99),
      medianBitRate: percentile(bitRate, 0.5),
      p5BitRate: percentile(bitRate, 0.05),
      meanSwitches: mean(switches),
      p95Switches: percentile(switches, 0.95),
      meanBitRateChange: mean(sorted.rateChange),
      meanQoE: mean(qoe),
      medianQoE: percentile(qoe, 0.5),
      p5QoE: percentile(qoe, 0.05),
      meanScore: mean(sorted.score),
      ...(liveDelay.length > 0 && {
        meanLiveDelay: mean(liveDelay),
        p95LiveDelay: percentile(liveDelay, 0.95),
      }),
      viewings: this.count,
      peakViewers: this.peakViewers(),
      meanViewingTime: mean(sorted.time),
      ...this.meter.totals(),
    };
  }

  private peakViewers(): number {
    const { times, window } = this.viewers;
    const departures = this.departures.toSorted();
    let [gone, peak] = [0, 0];
    for (let row = window.firstRow; row < times.length; row++) {
      while (gone < row && departures[gone] <= times[row]) gone++;
      peak = Math.max(peak, row + 1 - gone);
    }
    return peak;
  }
}
