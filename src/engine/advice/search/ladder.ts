/** Sizes are tried on a ladder whose steps are about 1% apart. */
export const STEPS_PER_DECADE = 200;

export const stepOf = (bytes: number): number => Math.round(STEPS_PER_DECADE * Math.log10(bytes));

export const bytesAt = (step: number): number => rounded(10 ** (step / STEPS_PER_DECADE));

export const rounded = (bytes: number): number => Math.ceil(Number(bytes.toPrecision(3)));

interface Climb {
  readonly from: number;
  readonly bottom: number;
  readonly top: number;
  /** The first stride, a power of two. It is halved down to `finest`. */
  readonly stride: number;
  readonly finest?: number;
  /** Whether to move there. It need not look at `to` where it knows the answer. */
  readonly improves: (to: number, from: number) => boolean;
}

/** A step that no neighbour improves on. Long strides carry it over noise and short plateaus. */
export function climb({ from, bottom, top, stride, finest = 1, improves }: Climb): number {
  let step = from;
  while (stride >= finest) {
    const next = [Math.max(bottom, step - stride), Math.min(top, step + stride)].find(
      (to) => to !== step && improves(to, step),
    );
    if (next === undefined) stride /= 2;
    else step = next;
  }
  return step;
}
