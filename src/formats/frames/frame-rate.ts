import { InputError } from '../../engine/core/input-error.js';
import { sum } from '../../engine/statistics/summary.js';

const [MIN_FPS, MAX_FPS] = [1e-3, 1e4];
/** Reordered frames that a cut at the end of a clip may leave out. */
const MAX_MISSING_FRAMES = 4;
/** Containers and traces round times to the millisecond. */
const ROUNDING_SECONDS = 1e-3;

interface FrameRate {
  readonly fps: number;
  /** Whether the frames come at even steps. */
  readonly isSteady: boolean;
}

/** The frame rate that presentation times show, in whatever order they come. */
export function frameRateOf(times: Float64Array): FrameRate {
  const sorted = times.toSorted();
  const gaps = sorted.subarray(1).map((time, index) => time - sorted[index]);
  const span = sorted[sorted.length - 1] - sorted[0];
  if (!(span > 0))
    throw InputError.at('fps', 'is required, because the file has no times to tell it');

  const median = gaps.toSorted()[(gaps.length - 1) >> 1];
  const usual = gaps.filter((gap) => Math.abs(gap - median) <= 0.2 * median);
  const usualSpan = sum(usual);
  const missing = Math.round((span * usual.length) / usualSpan) - gaps.length;
  const isSteady = usual.length >= 0.75 * gaps.length && Math.abs(missing) <= MAX_MISSING_FRAMES;
  const [steps, seconds] = isSteady ? [usual.length, usualSpan] : [gaps.length, span];
  return { fps: checked(standardRate(steps, seconds) ?? steps / seconds), isSteady };
}

/** A whole rate or its NTSC twin, if rounded times could have come from it. */
function standardRate(steps: number, span: number): number | undefined {
  const whole = Math.round(steps / span);
  const drift = (fps: number): number => Math.abs(steps / fps - span);
  const nearest = drift(whole) <= drift(whole / 1.001) ? whole : (whole * 1000) / 1001;
  return drift(nearest) <= ROUNDING_SECONDS ? nearest : undefined;
}

export function checked(fps: number): number {
  if (fps >= MIN_FPS && fps <= MAX_FPS) return fps;
  throw InputError.at(
    'fps',
    `is required: the file's times give ${fps.toPrecision(3)} frames a second`,
  );
}
