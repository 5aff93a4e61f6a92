import type { JsonObject } from '../../engine/core/json.js';
import { BITS_PER_BYTE } from '../../engine/core/units.js';
import { InputError } from '../../engine/core/input-error.js';
import { sum, summarise } from '../../engine/statistics/summary.js';
import type { FrameTrace } from '../../engine/core/trace.js';
import { ColumnBuilder } from '../columns/column-builder.js';
import type { Reading } from '../format.js';
import { pastLimit } from '../limits.js';
import type { ReadContext } from '../trace-input.js';
import { frameRateOf } from './frame-rate.js';

const MAX_FRAME_BYTES = 1e12;

/** The names that traces give to pictures. A container knows only key frames from the others. */
const FRAME_TYPES = new Map([
  ...['I', 'IDR', 'H', 'SI'].map((name) => [name, 'I'] as const),
  ...['P', 'PB', 'S', 'SP'].map((name) => [name, 'P'] as const),
  ...['B', 'BI'].map((name) => [name, 'B'] as const),
]);

export function frameType(name: string | undefined): string | undefined {
  return FRAME_TYPES.get(name?.toUpperCase() ?? '');
}

/** From 1 or 0, however it is written, or from true or false. */
export function keyFlagType(flag = ''): 'key' | 'delta' | undefined {
  const [, digit] = /^([01])(?:[.,]0*(?:e\+0+)?)?$/.exec(flag) ?? [];
  if (digit === '1' || /^true$/i.test(flag)) return 'key';
  return digit === '0' || /^false$/i.test(flag) ? 'delta' : undefined;
}

export function isFrameSize(bytes: number): boolean {
  return bytes >= 0 && bytes <= MAX_FRAME_BYTES;
}

type Layers = Pick<FrameTrace, 'layers' | 'layerSizes'>;

/** Gathers frames, whatever their format, into a trace. */
export class FrameBuilder {
  private readonly sizes = new ColumnBuilder();
  private readonly times = new ColumnBuilder();
  private readonly renditionSizes = new ColumnBuilder();
  private readonly types = new Map<string, { frames: number; bytes: number }>();

  constructor(private readonly input: ReadContext) {}

  get length(): number {
    return this.sizes.length;
  }

  /** `time` is NaN where the file gives none. */
  add(bytes: number, time = NaN, type?: string): void {
    if (this.length >= this.input.limits.rows) throw pastLimit(this.input.limits, 'rows');
    this.sizes.push(bytes);
    if (Number.isFinite(time)) this.times.push(time);
    if (type === undefined) return;
    const tally = this.types.get(type) ?? { frames: 0, bytes: 0 };
    tally.frames++;
    tally.bytes += bytes;
    this.types.set(type, tally);
  }

  /** Where the last frame is a segment, its bytes in each rendition. */
  addRenditions(sizes: readonly number[]): void {
    const { limits } = this.input;
    if (this.renditionSizes.length + sizes.length > limits.rows) throw pastLimit(limits, 'rows');
    for (const bytes of sizes) this.renditionSizes.push(bytes);
  }

  /** Takes the types from another listing of the same frames. */
  takeTypes(other: FrameBuilder): void {
    if (other.types.size === 0) return;
    this.types.clear();
    for (const [type, tally] of other.types) this.types.set(type, tally);
  }

  /** `statedFps` is for a file that states its frame rate and has no times. */
  finish(statedFps?: number, layers: Layers = { layers: 1 }): Reading {
    const { report, options } = this.input;
    report.checkKept(this.length, 'frames');
    const sizes = this.sizes.finishWide();
    if (sum(sizes) === 0) throw InputError.at('', 'every frame has a size of zero');
    const fps = options.fps ?? statedFps ?? this.measureFps(sizes.length);
    report.note({ fpsFrom: options.fps ? 'the fps option' : 'the file' });
    const trace: FrameTrace = { kind: 'frames', fps, sizes, ...layers };
    const types = [...this.types].map(([type, { frames, bytes }]) => [
      type,
      { frames, meanBytes: bytes / frames },
    ]);
    const frameTypes = types.length > 0 ? (Object.fromEntries(types) as JsonObject) : undefined;
    return { trace, profile: () => ({ ...profileFrames(trace), frameTypes }) };
  }

  /**
   * The frames with all their renditions, or with only the one that the user chose. Without
   * `rates`, each rendition's nominal rate is its mean.
   */
  finishLadder(statedFps?: number, rates?: readonly number[]): Reading {
    const { options, report } = this.input;
    const { trace, profile } = this.finish(statedFps);
    const { fps, sizes } = trace as FrameTrace;
    const all = this.renditionSizes.finishWide();
    const renditions = all.length / sizes.length;
    report.note({ frame: 'one segment', rendition: options.rendition ?? renditions, renditions });
    const allRates = rates ? Float64Array.from(rates) : meanRates(all, renditions, fps);
    const { rendition } = options;
    const ladder = rendition
      ? { renditionRates: allRates.slice(rendition - 1, rendition), renditionSizes: sizes }
      : { renditionRates: allRates, renditionSizes: all };
    return {
      trace: { ...(trace as FrameTrace), ...ladder },
      profile: () => ({ ...profile(), renditionRates: [...ladder.renditionRates] }),
    };
  }

  private measureFps(frames: number): number {
    // Where only some frames have a time, their rate is not the video's.
    const times = this.times.length < 0.9 * frames ? new Float64Array() : this.times.finishWide();
    const { fps, isSteady } = frameRateOf(times);
    if (!isSteady)
      this.input.report.warn('the frames come at uneven times, so fps is their mean rate');
    return fps;
  }
}

function profileFrames({ sizes, fps, layers, layerSizes }: FrameTrace): JsonObject {
  const frames = sizes.length;
  const bytes = sum(sizes);
  const peakFrameBytes = sizes.reduce((peak, size) => Math.max(peak, size));
  const rateOf = (total: number, count: number): number => (total * BITS_PER_BYTE * fps) / count;
  const second = Math.min(frames, Math.max(1, Math.round(fps)));
  return {
    frames,
    bytes,
    peakFrameBytes,
    fps,
    layers,
    duration: frames / fps,
    meanRate: rateOf(bytes, frames),
    peakRate: rateOf(peakFrameBytes, 1),
    peakSecondRate: rateOf(largestRun(sizes, second), second),
    burstiness: (peakFrameBytes * frames) / bytes,
    sizeVariation: ((summarise(sizes).stddev ?? 0) * frames) / bytes,
    layerRates: layerSizes && [...meanRates(layerSizes, layers, fps)],
  };
}

/** The bit/s of each of several series whose sizes take turns. */
function meanRates(sizes: Float64Array, series: number, fps: number): Float64Array {
  const totals = new Float64Array(series);
  sizes.forEach((size, at) => (totals[at % series] += size));
  return totals.map((total) => (total * BITS_PER_BYTE * fps) / (sizes.length / series));
}

/** The most bytes in any `length` frames in a row. */
function largestRun(sizes: Float64Array, length: number): number {
  let [run, largest] = [0, 0];
  for (let frame = 0; frame < sizes.length; frame++) {
    run += sizes[frame] - (frame >= length ? sizes[frame - length] : 0);
    largest = Math.max(largest, run);
  }
  return largest;
}
