import { lastPassing } from '../structures/search.js';

/** The first step with a margin of zero or more or, where none is found, the one with the greatest. */
export function firstMeeting(scan: readonly number[], marginAt: (step: number) => number): number {
  const margins = scan.map(marginAt);
  let closest = scan[0];
  for (const [part, step] of scan.entries()) {
    const [before, after] = [Math.max(0, part - 1), Math.min(scan.length - 1, part + 1)];
    // A peak of the scan may hide a higher one beside it, as the dip of a U-shaped cost does.
    const isPeak =
      (part === 0 || margins[part] > margins[before]) && margins[part] >= margins[after];
    const top = isPeak ? climb(scan[before], step, scan[after], marginAt) : step;
    if (marginAt(top) >= 0) {
      return top === 0 ? 0 : lastPassing((at) => marginAt(at) < 0, scan[before], top - 1) + 1;
    }
    if (marginAt(top) > marginAt(closest)) closest = top;
  }
  return closest;
}

/** Narrows in on the highest margin between two steps, and stops at any that meets the goal. */
function climb(low: number, top: number, high: number, marginAt: (step: number) => number): number {
  while (marginAt(top) < 0 && Math.max(top - low, high - top) > 1) {
    const probe = Math.floor(top - low > high - top ? (low + top) / 2 : (top + high) / 2);
    const [first, second] = probe < top ? [probe, top] : [top, probe];
    // Of two equals the first is kept, which on a plateau gives the least that comes as close.
    if (marginAt(first) >= marginAt(second)) [top, high] = [first, second];
    else [low, top] = [first, second];
  }
  return top;
}

/**
 * The first step whose margin is zero or more, found with few calls from a good guess and a guess
 * of the margin's rise a step. Undefined if not even the last step has one.
 */
export function confirmStep(
  guess: number,
  slope: number,
  lastStep: number,
  marginAt: (step: number) => number,
): number | undefined {
  let [fails, meets] = [-1, lastStep + 1];
  let [step, misses] = [guess, 0];
  for (;;) {
    const [margin, width] = [marginAt(step), meets - fails];
    if (margin < 0) fails = step;
    else meets = step;
    if (meets - fails === 1) return meets > lastStep ? undefined : meets;

    const isBracketed = fails >= 0 && meets <= lastStep;
    misses = isBracketed && meets - fails <= width / 2 ? 0 : misses + 1;
    let aim: number;
    if (!isBracketed) {
      // Each step that stays on one side goes twice as far, in case the slope was overrated.
      const stride = Math.max(1, Math.abs(margin) / slope) * 2 ** Math.max(0, misses - 2);
      aim = margin < 0 ? step + stride : step - stride;
    } else if (misses > 1) {
      aim = (fails + meets) / 2;
    } else {
      const [short, over] = [-marginAt(fails), marginAt(meets)];
      aim = fails + ((meets - fails) * short) / (short + over);
    }
    step = Math.max(fails + 1, Math.min(meets - 1, Math.ceil(aim)));
  }
}
