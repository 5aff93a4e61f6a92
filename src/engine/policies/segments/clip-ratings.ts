import { SECONDS_PER_HOUR } from '../../core/units.js';

/**
 * The global clip hotness ratings (GCHR): requests an hour over the whole cluster, in which older
 * requests fade. All fade alike, so what is kept is a score that only ever grows, the logarithm of
 * the sum of e^(time / window) over the requests, and which orders clips as their ratings do.
 */
export class ClipRatings {
  readonly scores: Float64Array;
  private totalScore = -Infinity;

  constructor(
    clips: number,
    private readonly window: number,
  ) {
    this.scores = new Float64Array(clips).fill(-Infinity);
  }

  record(clip: number, time: number): void {
    this.scores[clip] = logSum(this.scores[clip], time / this.window);
    this.totalScore = logSum(this.totalScore, time / this.window);
  }

  /** The score of a clip with `perHour` requests an hour at `time`; by default the mean rating. */
  scoreOf(perHour: number | undefined, time: number): number {
    if (perHour === undefined) return this.totalScore - Math.log(this.scores.length);
    const { window } = this;
    // Early in a run, less than a whole window has been seen.
    const hoursSeen = (-window * Math.expm1(-time / window)) / SECONDS_PER_HOUR;
    return time / window + Math.log(perHour * hoursSeen);
  }
}

/** ln(e^a + e^b), without overflow. */
function logSum(a: number, b: number): number {
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}
