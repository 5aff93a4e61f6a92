import { InputError } from '../../engine/core/input-error.js';
import { childrenNamed, type XmlElement } from '../text/xml.js';
import { checkCounts, evenLengths, type Timing } from './ladder.js';

const DURATION =
  /^P(?:0+Y)?(?:0+M)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;
const DURATION_UNITS = [86_400, 3600, 60, 1];

/** An attribute such as PT1H2M3.5S in seconds. */
export function secondsIn(element: XmlElement | undefined, name: string): number | undefined {
  const text = element?.attributes[name];
  if (!element || text === undefined) return undefined;
  const parts = DURATION.exec(text.trim());
  const seconds = DURATION_UNITS.reduce(
    (total, unit, at) => total + unit * Number(parts?.[at + 1] ?? 0),
    0,
  );
  if (parts && Number.isFinite(seconds)) return seconds;
  throw InputError.at(`line ${element.line}`, `expected a ${name} such as PT1H30M`);
}

/** An attribute that is above zero, from the first of some elements that has it. */
export function positiveIn(elements: readonly XmlElement[], name: string): number | undefined {
  const element = elements.find(({ attributes }) => attributes[name] !== undefined);
  if (!element) return undefined;
  const value = Number(element.attributes[name]);
  if (value > 0 && value < Infinity) return value;
  throw InputError.at(`line ${element.line}`, `expected a ${name} above zero`);
}

/** How the segments of a representation are addressed (ISO/IEC 23009-1, 5.3.9). */
export class Segments {
  /** The representation's own first, and then those that it inherits from. */
  private readonly rules: XmlElement[];
  private readonly listed: XmlElement[];

  constructor(levels: readonly XmlElement[]) {
    this.rules = levels.flatMap(({ children }) =>
      children.filter(({ name }) => /^Segment(Template|List)$/.test(name)),
    );
    this.listed = childrenNamed(this.rules[0], 'SegmentURL');
  }

  /** Where each segment is a range of bytes. */
  get sizes(): number[] | undefined {
    const sizes = this.listed.map(({ attributes: { mediaRange = '' } }) => {
      const [, first, last] = /^(\d+)-(\d+)$/.exec(mediaRange) ?? [];
      return Number(last) - Number(first) + 1;
    });
    return sizes.length > 0 && sizes.every((bytes) => bytes > 0) ? sizes : undefined;
  }

  /** `duration` is the period's, where that is known. */
  timing(duration: number | undefined): Timing {
    const { rules, listed } = this;
    const timescale = positiveIn(rules, 'timescale') ?? 1;
    const [timeline] = rules.flatMap((rule) => childrenNamed(rule, 'SegmentTimeline'));
    if (timeline) return this.timelineOf(childrenNamed(timeline, 'S'), timescale, duration);
    const ticks = positiveIn(rules, 'duration');
    if (!ticks) return { duration };
    const segmentLength = ticks / timescale;
    if (listed.length === 0) {
      return duration ? { lengths: evenLengths(segmentLength, duration) } : { segmentLength };
    }
    const left = (duration ?? Infinity) - (listed.length - 1) * segmentLength;
    const last = left > 0 ? Math.min(segmentLength, left) : segmentLength;
    return { lengths: listed.map(() => segmentLength).with(-1, last) };
  }

  private timelineOf(runs: XmlElement[], timescale: number, duration: number | undefined): Timing {
    const lengths: number[] = [];
    const first = Number(runs.at(0)?.attributes.t ?? 0);
    let now = first;
    for (const [index, run] of runs.entries()) {
      const ticks = positiveIn([run], 'd');
      const repeats = Number(run.attributes.r ?? 0);
      now = Number(run.attributes.t ?? now);
      // A repeat below zero runs on to the next entry, or to the end of the period.
      const until = runs.at(index + 1)?.attributes.t ?? (duration && first + duration * timescale);
      if (ticks && repeats < 0 && !until) return { segmentLength: ticks / timescale };
      const count = ticks && (repeats < 0 ? Math.ceil((Number(until) - now) / ticks) : repeats + 1);
      if (!ticks || !count || !Number.isInteger(count) || count < 0) {
        throw InputError.at(`line ${run.line}`, 'expected a d above zero, and a whole r');
      }
      checkCounts(1, lengths.length + count);
      for (let repeat = 0; repeat < count; repeat++) lengths.push(ticks / timescale);
      now += count * ticks;
    }
    return lengths.length > 0 ? { lengths } : { duration };
  }
}
