import { InputError } from '../../engine/core/input-error.js';
import { BITS_PER_BYTE } from '../../engine/core/units.js';
import type { Format } from '../format.js';
import { optionScale } from '../text/header.js';
import { forEachJsonValue, jsonHead } from '../text/json-items.js';
import { FrameBuilder, isFrameSize } from './frame-builder.js';
import { checked } from './frame-rate.js';
import { BITS } from './frame-table.js';

const KILOBITS = 1000;

/** Sabre's movie file. Each segment becomes a frame. */
export const sabre: Format = {
  options: ['rendition', 'fps', 'unit', 'encoding'],
  detect: (input) => /"(segment_sizes_bits|segment_duration_ms)"/.test(jsonHead(input)),
  async read(input) {
    const { options, report } = input;
    optionScale(options, 'bytes', BITS);
    const frames = new FrameBuilder(input);
    const rates: number[] = [];
    let milliseconds: unknown;
    let renditions: number | undefined;
    await forEachJsonValue(input, (value, key) => {
      if (key === 'segment_duration_ms') milliseconds = value;
      if (key === 'bitrates_kbps') rates.push(Number(value) * KILOBITS);
      if (key !== 'segment_sizes_bits') return undefined;
      if (!Array.isArray(value) || value.length === 0) return 'expected a list of sizes in bits';
      renditions ??= value.length;
      const rendition = options.rendition ?? renditions;
      if (rendition > renditions)
        throw InputError.at('rendition', `the movie has only ${renditions}`);
      const sizes = value.map((bits) => Number(bits ?? NaN) / BITS_PER_BYTE);
      const wanted = options.rendition ? [sizes[rendition - 1]] : sizes;
      if (sizes.length !== renditions || !wanted.every(isFrameSize))
        return `expected ${renditions} sizes in bits`;
      frames.add(sizes[rendition - 1]);
      frames.addRenditions(sizes);
      return undefined;
    });
    const isRated =
      rates.length === renditions && rates.every((rate) => rate > 0 && rate < Infinity);
    if (!isRated && rates.length > 0) {
      report.warn(
        'bitrates_kbps does not give each rendition a rate, so their mean rates are used',
      );
    }
    const isTimed = Number(milliseconds) > 0 && options.fps === undefined;
    const fps = isTimed ? checked(1000 / Number(milliseconds)) : undefined;
    return frames.finishLadder(fps, isRated ? rates : undefined);
  },
};
