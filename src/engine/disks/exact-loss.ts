/**
 * Eq. (3) by convolution. A plain Fourier convolution loses any probability below 1e-16 in
 * rounding, so the distributions are first tilted to make an overload typical, and the tilt is
 * divided out at the end. Sizes are measured down from each video's peak, as shortfalls: data is
 * lost when the shortfalls add up to less than the excess of the peaks over the capacity.
 */
import { fits, meanLoad, peakLoad, saddlePoint } from '../statistics/large-deviation.js';
import type { Mix, StreamClass, TiltedLoad } from '../statistics/large-deviation.js';
import { spreadOnLattice, type Points } from '../statistics/size-distribution.js';
import { sum } from '../statistics/summary.js';
import { Fourier } from './fourier.js';

const MIN_CELLS = 2 ** 12;
const MAX_CELLS = 2 ** 17;
/** Cells in one stream's standard deviation, at which a loss of 1e-6 is overstated by under 0.1%. */
const CELLS_PER_DEVIATION = 64;
const NEGLIGIBLE_LOG = -40;

interface Shortfalls extends Points {
  readonly count: number;
}

/** The stretch of total shortfall that the convolution covers: cells `first` and onward. */
interface Lattice {
  readonly step: number;
  readonly first: number;
  readonly cells: number;
}

/** The share of data lost, E[(X − capacity)⁺] / E[X]. */
export function exactLoss(mix: Mix, capacity: number): number {
  if (fits(peakLoad(mix), capacity)) return 0;
  if (capacity <= 0) return 1;
  const mean = meanLoad(mix);
  const excess = peakLoad(mix) - capacity;
  const varying = mix.filter(({ distribution, count }) => count * distribution.variance > 0);
  if (varying.length === 0) return excess / mean;

  const at = mean < capacity ? saddlePoint(mix, capacity) : untilted(mix);
  const classes = varying.map((streamClass) => shortfallsBelow(excess, streamClass));
  const lattice = latticeFor(classes, at);
  const { probabilities, logScale } = convolve(classes, lattice, at.tilt);
  const { step, first, cells } = lattice;
  let lost = 0;
  for (let cell = first; cell < first + cells && cell * step < excess; cell++) {
    const untilt = Math.exp(logScale + at.tilt * cell * step);
    lost += (excess - cell * step) * probabilities[cell % cells] * untilt;
  }
  return Math.max(0, Math.min(1, lost / mean));
}

function untilted(mix: Mix): TiltedLoad {
  const at = { tilt: 0, value: 0, slope: 0, curvature: 0 };
  for (const { distribution, count } of mix) distribution.addCumulants(0, count, at);
  return at;
}

/** One shortfall of `excess` or more rules out a loss by itself, so those are left out. */
function shortfallsBelow(excess: number, { distribution, count }: StreamClass): Shortfalls {
  const { sizes, probabilities } = distribution.points();
  const shortfalls = sizes.map((size) => distribution.peak - size);
  return {
    sizes: shortfalls.filter((shortfall) => shortfall < excess),
    probabilities: probabilities.filter((_, i) => shortfalls[i] < excess),
    count,
  };
}

function latticeFor(classes: readonly Shortfalls[], at: TiltedLoad): Lattice {
  const ranges = classes.map(({ sizes }) => sizes.reduce((a, b) => Math.max(a, b)));
  const largest = Math.max(...ranges);
  if (largest === 0) return { step: 1, first: 0, cells: 2 };
  // By Bernstein's inequality, under 1e-8 of the tilted total lies further from its mean than this.
  const reach = 8 * Math.sqrt(at.curvature) + 14 * largest;
  const low = Math.max(0, -at.slope - reach);
  const most = sum(classes.map(({ count }, i) => count * ranges[i]));
  const width = Math.max(largest, Math.min(most, -at.slope + reach) - low);

  const common = commonStep(classes, largest, width / (MAX_CELLS - 2));
  if (common) {
    return { step: common, first: Math.floor(low / common), cells: powerOfTwo(width / common + 2) };
  }
  const deviation = Math.sqrt(at.curvature / sum(classes.map(({ count }) => count)));
  const wanted = powerOfTwo((width * CELLS_PER_DEVIATION) / deviation);
  const cells = Math.max(MIN_CELLS, Math.min(MAX_CELLS, wanted));
  // Spreading can carry a total a little past the width.
  const step = (1.05 * width) / cells;
  return { step, first: Math.floor(low / step), cells };
}

function powerOfTwo(atLeast: number): number {
  return 2 ** Math.ceil(Math.log2(atLeast));
}

/** The greatest step of which every size is a multiple, unless that is below `finest`. */
function commonStep(
  classes: readonly Points[],
  largest: number,
  finest: number,
): number | undefined {
  const noise = largest * 1e-9;
  let step = largest;
  for (const { sizes } of classes) {
    for (let rest of sizes) {
      while (rest > noise) [step, rest] = [rest, Math.abs(step - rest * Math.round(step / rest))];
      if (step < finest) return undefined;
      step = largest / Math.round(largest / step);
    }
  }
  return step;
}

/** The tilted distribution of the total, modulo the lattice's cells, and the log of its divisor. */
function convolve(
  classes: readonly Shortfalls[],
  { step, cells }: Lattice,
  tilt: number,
): { probabilities: Float64Array; logScale: number } {
  const fourier = new Fourier(cells);
  const logMagnitudes = new Float64Array(cells / 2 + 1);
  const phases = new Float64Array(cells / 2 + 1);
  // The upper half of the spectrum mirrors the lower, and a few streams damp most of the rest away.
  let live = new Int32Array(cells / 2 + 1).map((_, frequency) => frequency);
  let logScale = 0;
  for (const { count, ...points } of classes) {
    const tilted = spreadOnLattice(points, 0, step).map(
      (probability, cell) => probability * Math.exp(-tilt * cell * step),
    );
    const mass = sum(tilted);
    logScale += count * Math.log(mass);
    const [real, imaginary] = fourier.terms(
      tilted.map((weight) => weight / mass),
      live,
    );
    live.forEach((frequency, i) => {
      logMagnitudes[frequency] += (count * Math.log(real[i] ** 2 + imaginary[i] ** 2)) / 2;
      phases[frequency] += count * Math.atan2(imaginary[i], real[i]);
    });
    live = live.filter((frequency) => logMagnitudes[frequency] > NEGLIGIBLE_LOG);
  }
  const real = new Float64Array(cells);
  const imaginary = new Float64Array(cells);
  for (const frequency of live) {
    const mirrored = frequency > 0 && frequency < cells / 2;
    const magnitude = ((mirrored ? 2 : 1) * Math.exp(logMagnitudes[frequency])) / cells;
    real[frequency] = magnitude * Math.cos(phases[frequency]);
    imaginary[frequency] = magnitude * Math.sin(phases[frequency]);
  }
  fourier.transform(imaginary, real);
  return { probabilities: real, logScale };
}
