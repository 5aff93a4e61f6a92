import { formatValue } from '../../core/format.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import type { Warning } from '../../core/warning.js';
import { mean, share } from '../../statistics/summary.js';
import type { Ladder } from '../ladder.js';
import { MAX_RENDITIONS, type LoggedTitle } from './logged-titles.js';
import type { FoundVisits } from './visits.js';

/** No ladder has two rungs this close, where enough segments of each were seen to tell. */
const TWINS = { ratio: 1.1, segments: 8 };
const MAX_AUDIO_RATE = 330_000;
/** Where viewings have fewer on average, the files are whole videos, or were misread. */
export const LEAST_SEGMENTS = 3;

/** What was learned, and from what. */
export interface Findings {
  readonly titles: readonly LoggedTitle[];
  readonly ladders: readonly Ladder[];
  readonly visits: FoundVisits;
  readonly byteShare: number;
  readonly clashShare: number;
  readonly hasRanges: boolean;
  readonly hasViewers: boolean;
  readonly isPaceGiven: boolean;
}

/** The signs that a log's paths were misread, each of which would leave a plausible audience. */
export function doubtsOf(findings: Findings): Warning[] {
  const { titles, ladders, visits, byteShare, hasViewers, isPaceGiven } = findings;
  const viewings = visits.titles.length;
  const watching = (marks: boolean[]): number => mean(visits.titles.map((title) => +marks[title]));
  const percent = (ratio: number): string => formatValue(ratio, 'ratio');
  const warnings: Warning[] = [];
  const doubt = (holds: boolean, message: string, code: Warning['code'] = 'poor-fit'): void => {
    if (holds) warnings.push({ code, message });
  };
  const check = 'Check audience.pattern against the URLs';

  doubt(
    byteShare < 0.8,
    `Only ${percent(byteShare)} of the log's bytes were told as segments, and the rest is not played. ${check}.`,
    'partial-log',
  );
  doubt(
    watching(ladders.map(({ rates }) => rates.length === 1)) > 0.5,
    `Most viewings are of a title with one rendition, so players cannot adapt. Renditions may have been taken for titles. ${check}.`,
  );
  doubt(
    watching(titles.map(isCrowded)) > 0.2,
    `Some titles have renditions of nearly one rate, or over ${MAX_RENDITIONS}. Several titles or codecs may have been taken for one. ${check}.`,
  );
  doubt(
    findings.clashShare > 0.2,
    `Files of different sizes were taken for one segment. Titles or renditions that differ only in their host or query are not told apart. ${check}.`,
  );
  doubt(
    viewings >= 20 && titles.length > 0.9 * viewings,
    'Nearly every viewing has a title of its own. If the paths hold a token for each viewer, drop it with dropPath or a * in audience.pattern.',
  );
  doubt(
    mean(visits.segments) < LEAST_SEGMENTS,
    `A viewing has under ${LEAST_SEGMENTS} segments on average, so the segments' numbers may have been misread. ${check}.`,
  );
  doubt(
    visits.jumpShare > 0.2,
    `${percent(visits.jumpShare)} of viewers' requests are not for their next segment. The numbers may have been misread, or many viewers share an address, as behind another cache. ${check}.`,
  );
  const { segmentLength } = ladders[0];
  doubt(
    !hasViewers && watching(titles.map((title) => mayHideAudio(title, segmentLength))) > 0.5,
    'The lowest rendition may be audio, and then each viewer counts twice. A log that has its clients would tell.',
  );
  doubt(
    !hasViewers && findings.hasRanges,
    'Segments are byte ranges and no client is logged, so a viewer who changes rendition may count as two.',
  );
  const length = formatValue(segmentLength, 'seconds');
  doubt(
    !isPaceGiven && visits.paces.length === 0,
    `No viewing is long enough to show a steady pace, so segments of ${length}, and the rates, are a guess. Give audience.segmentLength.`,
  );
  const isOff = (pace: number): boolean => Math.abs(Math.log(pace / segmentLength)) > Math.log(1.4);
  doubt(
    share(visits.paces.filter(isOff).length, visits.paces.length) > 0.2,
    `Many viewers keep another pace than a segment in ${length}, so rates and viewing times may be wrong. If titles differ in segment length, choose one kind with audience.pattern.`,
  );
  return warnings;
}

function isCrowded({ sizes }: LoggedTitle): boolean {
  const means = [...sizes.values()]
    .filter(({ size }) => size >= TWINS.segments)
    .map((segments) => mean([...segments.values()]))
    .sort((a, b) => a - b);
  return sizes.size > MAX_RENDITIONS || means.some((one, at) => one < means[at - 1] * TWINS.ratio);
}

/** Audio is small, and is fetched for every segment that is watched. */
function mayHideAudio({ sizes }: LoggedTitle, segmentLength: number): boolean {
  const tracks = Array.from(sizes.values(), (segments) => [...segments.values()]);
  const [lowest] = tracks.sort((a, b) => mean(a) - mean(b));
  const isSmall = (mean(lowest) * BITS_PER_BYTE) / segmentLength <= MAX_AUDIO_RATE;
  return (
    isSmall && tracks.length > 1 && tracks.every(({ length }) => lowest.length >= 0.9 * length)
  );
}
