import { formatValue } from '../../engine/core/format.js';
import { InputError, LimitError } from '../../engine/core/input-error.js';
import { BITS_PER_BYTE } from '../../engine/core/units.js';
import { sum } from '../../engine/statistics/summary.js';
import type { OptionName, Reading } from '../format.js';
import type { ReadContext } from '../trace-input.js';
import { FrameBuilder, isFrameSize } from './frame-builder.js';

export const LADDER_OPTIONS: readonly OptionName[] = [
  'rendition',
  'segmentLength',
  'duration',
  'encoding',
];

const MAX_RENDITIONS = 100;
/** Over all the renditions of a manifest. */
const MAX_SEGMENTS = 5_000_000;
const ASSUMED = { segmentLength: 4, duration: 600 };
/** A segment further than this from the mean length is worth a warning. */
const UNEVEN = 0.25;
const CODEC_FAMILIES: Record<string, string> = { avc3: 'avc1', hev1: 'hvc1', dvhe: 'dvh1' };

/** What a manifest says of one rendition. */
export interface Rendition {
  /** The bit/s that a player goes by. */
  readonly rate: number;
  readonly meanRate?: number;
  /** As RFC 6381 writes it, such as avc1.64001f. */
  readonly codec?: string;
  /** Bytes of each segment. */
  readonly sizes?: readonly number[];
}

/** What it says of the segments: the seconds of each, or as much as it knows of them. */
export interface Timing {
  readonly lengths?: readonly number[];
  readonly segmentLength?: number;
  readonly duration?: number;
}

export function checkCounts(renditions: number, segments: number): void {
  if (renditions <= MAX_RENDITIONS && renditions * segments <= MAX_SEGMENTS) return;
  const most = `${MAX_RENDITIONS} renditions, with ${formatValue(MAX_SEGMENTS)} segments in all`;
  throw LimitError.at('', `a ladder may have at most ${most}`);
}

/** The renditions among which one player switches, lowest first: one codec, and each rate once. */
export function switchable<Item extends Rendition>(
  all: readonly Item[],
  { report }: ReadContext,
): Item[] {
  checkCounts(all.length, 0);
  const familyOf = ({ codec = '' }: Rendition): string => {
    const [name] = codec.split('.');
    return Object.hasOwn(CODEC_FAMILIES, name) ? CODEC_FAMILIES[name] : name;
  };
  const families = [...new Set(all.map(familyOf))].filter(Boolean);
  const membersOf = (family: string): Item[] =>
    all.filter((item) => [family, ''].includes(familyOf(item)));
  const [fullest = ''] = families.toSorted((a, b) => membersOf(b).length - membersOf(a).length);
  if (families.length > 1) {
    report.warn(`the manifest has the codecs ${families.join(', ')}; only ${fullest} was kept`);
  }
  const ordered = membersOf(fullest).sort((a, b) => a.rate - b.rate);
  return ordered.filter(({ rate }, level) => rate !== ordered[level - 1]?.rate);
}

/** A frames trace with a frame for each segment. A size that is not given follows from the rate. */
export function ladderOf(
  context: ReadContext,
  renditions: readonly Rendition[],
  timing: Timing,
): Reading {
  const { options, report } = context;
  if (renditions.length === 0) throw InputError.at('', 'the manifest has no video rendition');
  const chosen = (options.rendition ?? renditions.length) - 1;
  if (!renditions[chosen])
    throw InputError.at('rendition', `the ladder has only ${renditions.length}`);
  const lengths = segmentLengths(context, timing, renditions.length);
  const sized = renditions.map(({ sizes }) =>
    sizes?.length === lengths.length ? sizes : undefined,
  );
  const sizesOf = renditions.map(
    ({ rate, meanRate = rate }, level) =>
      sized[level] ?? lengths.map((seconds) => Math.round((meanRate * seconds) / BITS_PER_BYTE)),
  );
  if (!sizesOf.every((sizes) => sizes.every(isFrameSize))) {
    throw InputError.at('', 'the manifest gives a segment an impossible size');
  }
  const fps = lengths.length / sum(lengths);
  if (!(fps >= 1e-4 && fps <= 1e3))
    throw InputError.at('', 'the segments have an impossible length');
  const frames = new FrameBuilder(context);
  sizesOf[chosen].forEach((bytes, segment) => {
    frames.add(bytes);
    frames.addRenditions(sizesOf.map((sizes) => sizes[segment]));
  });
  const sizesFrom = sized.every(Boolean) ? 'the manifest' : 'the bit rates';
  report.note({
    sizesFrom:
      sized.some(Boolean) && !sized.every(Boolean) ? 'the manifest and the bit rates' : sizesFrom,
  });
  return frames.finishLadder(
    fps,
    renditions.map(({ rate }) => rate),
  );
}

function segmentLengths(
  context: ReadContext,
  timing: Timing,
  renditions: number,
): readonly number[] {
  const { options, report } = context;
  const settle = (option: keyof typeof ASSUMED, what: string): number => {
    const stated = timing.lengths ?? timing[option];
    if (stated && options[option])
      throw InputError.at(option, 'is stated by the manifest; leave it out');
    if (!stated && !options[option]) {
      const assumed = formatValue(ASSUMED[option], 'seconds');
      report.warn(`the manifest does not give ${what}, so ${assumed} was assumed; give ${option}`);
    }
    return timing[option] ?? options[option] ?? ASSUMED[option];
  };
  const length = settle('segmentLength', 'the length of a segment');
  const duration = settle('duration', 'the length of the video');
  const lengths = timing.lengths ?? evenLengths(length, duration, renditions);
  checkCounts(renditions, lengths.length);
  const mean = sum(lengths) / lengths.length;
  // The last is nearly always short.
  if (lengths.slice(0, -1).some((seconds) => Math.abs(seconds / mean - 1) > UNEVEN)) {
    report.warn(
      `the segments differ in length, and each is taken to last their mean of ${formatValue(mean, 'seconds')}`,
    );
  }
  return lengths;
}

/** Whole segments, and a shorter one for what is left. */
export function evenLengths(length: number, duration: number, renditions = 1): number[] {
  const count = Math.max(1, Math.ceil(duration / length - 1e-3));
  checkCounts(renditions, count);
  return Array.from({ length: count }, (_, index) => Math.min(length, duration - index * length));
}
