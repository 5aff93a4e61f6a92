import { formatValue } from '../core/format.js';
import { InputError, LimitError } from '../core/input-error.js';
import { BITS_PER_BYTE } from '../core/units.js';
import type { Random } from '../core/random.js';
import { SizeDistribution } from '../statistics/size-distribution.js';
import { largest, mean } from '../statistics/summary.js';
import type { Inputs } from '../core/trace-ref.js';
import type { FrameTrace } from '../core/trace.js';
import { filmFrames } from './films.js';
import { generateFrames, type SyntheticVideo } from './synthetic-video.js';
import type { VideoSource } from './video-source.js';

/** A video as a server sees it: one block a round. */
export interface Video {
  /** Bytes a round. */
  readonly blocks: SizeDistribution;
  /** Bits a second. */
  readonly meanRate: number;
  /** Bits a second, of the largest frame where frames are known. */
  readonly peakRate: number;
  /** Seconds. Known for a video made of frames, whose `blocks.points()` are in playing order. */
  readonly length?: number;
}

type Frames = Pick<FrameTrace, 'sizes' | 'fps'>;

const SYNTHETIC_RATE = 2e6;
const MAX_BLOCKS = 20_000_000;
const MAX_GENERATED_FRAMES = 20_000_000;
/** From a thousandth of a bit to an exabit a second, the squares of sizes stay within a double. */
const RATE_RANGE = [1e-3, 1e18];

/** Loads the videos of one run. Those with the same source share the work and the memory. */
export class VideoLibrary {
  private readonly loaded = new Map<string, Video>();
  private generatedFrames = 0;
  private blockCount = 0;

  constructor(
    private readonly round: number,
    private readonly inputs: Inputs,
    private readonly random: Random,
  ) {}

  /** `path` is the field that holds the source, for errors. */
  load(source: VideoSource, path: string): Video {
    const { trace, blocks, rate, synthetic, film, meanRate } = source;
    const key = JSON.stringify({ trace, blocks, rate, synthetic, film });
    const original = this.loaded.get(key) ?? this.read(source, path);
    this.loaded.set(key, original);
    const video = meanRate === undefined ? original : rescale(original, meanRate);
    const [least, most] = RATE_RANGE;
    if (video.meanRate >= least && video.peakRate <= most) return video;
    throw InputError.at(path, `expected rates from ${least} to ${most.toExponential()} bit/s`);
  }

  private read({ trace, blocks, rate, synthetic, film }: VideoSource, path: string): Video {
    if (trace) return this.fromFrames(this.inputs.trace(trace), path);
    if (blocks) return this.fromBlocks(SizeDistribution.of(blocks.sizes, blocks.probabilities));
    if (rate) return this.fromBlocks(SizeDistribution.of([(rate * this.round) / BITS_PER_BYTE]));
    if (!synthetic) return this.fromFrames(filmFrames(film ?? 'bean'), path);
    return rescale(this.fromFrames(this.generate(synthetic, path), path), SYNTHETIC_RATE);
  }

  private generate(video: SyntheticVideo, path: string): Frames {
    this.generatedFrames += video.frames;
    if (this.generatedFrames > MAX_GENERATED_FRAMES) {
      throw LimitError.at(
        path,
        `a run generates at most ${formatValue(MAX_GENERATED_FRAMES)} frames`,
      );
    }
    const sizes = generateFrames(video, this.random.stream('video'));
    if (sizes) return { sizes, fps: video.fps };
    throw InputError.at(
      `${path}.synthetic.variability`,
      'cannot be reached with this peakToMean, sceneShare and number of frames',
    );
  }

  private fromBlocks(blocks: SizeDistribution): Video {
    const toRate = BITS_PER_BYTE / this.round;
    return { blocks, meanRate: blocks.mean * toRate, peakRate: blocks.peak * toRate };
  }

  private fromFrames(frames: Frames, path: string): Video {
    const { sizes, fps } = frames;
    const length = sizes.length / fps;
    this.blockCount += length / this.round;
    if (this.blockCount > MAX_BLOCKS) {
      throw LimitError.at(path, `the videos last more than ${formatValue(MAX_BLOCKS)} rounds`);
    }
    const sequence = blockSizes(frames, this.round);
    if (!sequence.some((size) => size > 0)) {
      throw InputError.at(path, `has no whole round of ${this.round} s with data in it`);
    }
    const { blocks, peakRate } = this.fromBlocks(SizeDistribution.of(sequence));
    const largestFrame = largest(sizes);
    return {
      blocks,
      meanRate: mean(sizes) * fps * BITS_PER_BYTE,
      peakRate: Math.max(peakRate, largestFrame * fps * BITS_PER_BYTE),
      length,
    };
  }
}

export function rescale(video: Video, meanRate: number): Video {
  const factor = meanRate / video.meanRate;
  const { blocks, peakRate, length } = video;
  return { blocks: blocks.scaled(factor), meanRate, peakRate: peakRate * factor, length };
}

/** The bytes of the frames whose time falls in each round. A partial last block is dropped. */
export function blockSizes({ sizes, fps }: Frames, round: number): Float64Array {
  // A frame that is due exactly as a round starts belongs to it, whatever the binary noise.
  const roundsPerFrame = (1 + 1e-12) / (fps * round);
  const blocks = new Float64Array(Math.floor(sizes.length * roundsPerFrame));
  for (let frame = 0; frame < sizes.length; frame++) {
    const block = Math.floor(frame * roundsPerFrame);
    if (block < blocks.length) blocks[block] += sizes[frame];
  }
  return blocks;
}
