import { InputError } from '../../engine/core/input-error.js';
import { sum } from '../../engine/statistics/summary.js';
import type { Reading } from '../format.js';
import { childrenNamed, readXml, type XmlElement } from '../text/xml.js';
import type { TraceInput } from '../trace-input.js';
import { positiveIn, secondsIn, Segments } from './dash-segments.js';
import { checkCounts, ladderOf, type Rendition, switchable, type Timing } from './ladder.js';

interface Period {
  readonly renditions: readonly Rendition[];
  readonly timing: Timing;
  readonly seconds: number;
}

/** The longest period gives the ladder, and the others that have the same one are joined to it. */
export async function readManifest(input: TraceInput): Promise<Reading> {
  const root = await readXml(input);
  if (root.name !== 'MPD') throw InputError.at(`line ${root.line}`, 'expected an MPD element');
  const periods = periodsOf(root, input).filter(({ renditions }) => renditions.length > 0);
  const [main] = periods.toSorted((a, b) => b.seconds - a.seconds);
  if (!main) return ladderOf(input, [], {});
  const ratesOf = ({ renditions }: Period): string => renditions.map(({ rate }) => rate).join();
  const joined = main.timing.lengths
    ? periods.filter((period) => period.timing.lengths && ratesOf(period) === ratesOf(main))
    : [main];
  if (joined.length < periods.length) {
    const count = `${periods.length - joined.length} of ${periods.length} periods`;
    input.report.warn(
      `${count} were left out, because their ladders or segments do not fit the longest`,
    );
  }
  const renditions = main.renditions.map((rendition, level) => ({
    ...rendition,
    sizes: joined.flatMap((period) => period.renditions[level].sizes ?? []),
  }));
  const lengths = main.timing.lengths && joined.flatMap(({ timing }) => timing.lengths ?? []);
  return ladderOf(input, renditions, { ...main.timing, lengths });
}

function periodsOf(root: XmlElement, input: TraceInput): Period[] {
  const elements = childrenNamed(root, 'Period');
  const whole = secondsIn(root, 'mediaPresentationDuration');
  let start = 0;
  let segments = 0;
  return elements.map((element, index) => {
    start = secondsIn(element, 'start') ?? start;
    const end = index + 1 < elements.length ? secondsIn(elements[index + 1], 'start') : whole;
    const stated = secondsIn(element, 'duration') ?? (end ?? NaN) - start;
    const duration = stated > 0 ? stated : undefined;
    const renditions = switchable(videosIn(element), input);
    const timing = renditions.at(-1)?.segments.timing(duration) ?? {};
    checkCounts(renditions.length, (segments += timing.lengths?.length ?? 0));
    const seconds = duration ?? sum(timing.lengths ?? []);
    start += seconds;
    return { renditions, timing, seconds };
  });
}

function videosIn(period: XmlElement): (Rendition & { segments: Segments })[] {
  const sets = childrenNamed(period, 'AdaptationSet').filter((set) => !isTrickMode(set));
  const videos = sets
    .flatMap((set) => childrenNamed(set, 'Representation').map((own) => [own, set]))
    .filter(isVideo);
  checkCounts(videos.length, 0);
  return videos.map(([own, set]) => {
    const rate = positiveIn([own], 'bandwidth');
    if (!rate) throw InputError.at(`line ${own.line}`, 'expected a bandwidth');
    const segments = new Segments([own, set, period]);
    const codec = own.attributes.codecs ?? set.attributes.codecs;
    return { rate, codec, segments, sizes: segments.sizes };
  });
}

function isVideo([own, set]: XmlElement[]): boolean {
  const type = own.attributes.mimeType ?? set.attributes.mimeType ?? set.attributes.contentType;
  return (
    type?.startsWith('video') ?? (own.attributes.height ?? set.attributes.height) !== undefined
  );
}

/** Key frames alone, for fast forward. */
function isTrickMode(set: XmlElement): boolean {
  return set.children.some(({ attributes }) => attributes.schemeIdUri?.endsWith('/trickmode'));
}
