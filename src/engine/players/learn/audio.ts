import type { RequestTrace } from '../../core/trace.js';
import { mean, sum } from '../../statistics/summary.js';
import { NONE } from '../../structures/index-list.js';
import { groupBy } from './group-by.js';
import { parentOf } from './guess-places.js';
import { usualStep } from './logged-titles.js';
import { isInsideTitle } from './path-words.js';
import type { Places } from './pattern.js';
import type { Placed } from './visits.js';

const MAX_REMEMBERED = 4_000_000;
/** A track with fewer is taken for what those of its name are in other titles. */
const ENOUGH_REQUESTS = 30;
const LEAST_ALONGSIDE = 3;
/** Of an audio track's requests, a half or more follow one for video. */
const ALONGSIDE = 0.4;

interface Track {
  readonly title: number;
  readonly name: string;
  readonly objects: number[];
  readonly size: number;
  /** From one segment's number to the next. */
  readonly step: number;
  requests: number;
  alongside: number;
}

/**
 * The objects of audio tracks whose names do not say so. A viewer fetches such a track segment after
 * segment, between those of a larger one, where a switch of rendition would skip some.
 */
export function unnamedAudio(log: RequestTrace, places: Places, sizes: Float64Array): number[] {
  const { viewers, objects } = log;
  if (!viewers) return [];
  const tracks = tracksOf(places, sizes);
  const trackOf = new Int32Array(places.length).fill(NONE);
  tracks.forEach((track, index) => track.objects.forEach((object) => (trackOf[object] = index)));
  const lastTrack = new Map<number, Track>();
  const lastNumber = new Map<number, number>();
  objects.forEach((object, row) => {
    const [track, viewer] = [tracks[trackOf[object]], viewers[row]];
    if (!track || !viewer) return;
    const [key, number] = [viewer * tracks.length + trackOf[object], places[object]?.number ?? 0];
    const before = lastTrack.get(viewer);
    const goesOn = Math.round((number - (lastNumber.get(key) ?? NaN)) / track.step) === 1;
    if (goesOn && before?.title === track.title && before.size > track.size) track.alongside++;
    track.requests++;
    if (lastNumber.size === MAX_REMEMBERED) [lastTrack, lastNumber].forEach((map) => map.clear());
    lastTrack.set(viewer, track);
    lastNumber.set(key, number);
  });
  const byName = groupBy(tracks, ({ name }) => name);
  const audioNames = new Set(
    [...byName.keys()].filter((name) => isAlongside(byName.get(name) ?? [])),
  );
  return tracks
    .filter(
      (track) =>
        isAlongside([track]) || (track.requests < ENOUGH_REQUESTS && audioNames.has(track.name)),
    )
    .flatMap((track) => track.objects);
}

function isAlongside(tracks: readonly Track[]): boolean {
  const least = Math.max(LEAST_ALONGSIDE, ALONGSIDE * sum(tracks.map(({ requests }) => requests)));
  return sum(tracks.map(({ alongside }) => alongside)) >= least;
}

function tracksOf(places: Places, sizes: Float64Array): Track[] {
  const stepOf = (objects: number[]): number =>
    usualStep(objects.map((object) => places[object]?.number ?? 0));
  const titles = [...groupBy(places.keys(), (object) => places[object]?.title).values()];
  return titles.flatMap((members, title) => {
    const isCounted = stepOf(members) === 1;
    const renditions = groupBy(members, (object) => places[object]?.rendition ?? '');
    return Array.from(renditions, ([name, objects]) => {
      const size = mean(objects.map((object) => sizes[object]));
      const step = isCounted ? 1 : stepOf(objects);
      return { title, name, objects, size, step, requests: 0, alongside: 0 };
    });
  });
}

/**
 * The bytes of audio that go with each video segment, by title. Audio belongs to the titles of the
 * nearest folder that has any. What has none, such as a radio channel, is left out.
 */
export function audioPerSegment(
  log: RequestTrace,
  paths: readonly string[],
  isAudio: Uint8Array,
  { titleOf }: Placed,
): { bytes: number[]; total: number } {
  const homes: string[] = [];
  titleOf.forEach((title, object) => {
    if (title === NONE) return;
    let home = homes[title] ?? parentOf(paths[object]);
    while (home && !paths[object].startsWith(`${home}/`)) home = parentOf(home);
    homes[title] = home;
  });
  const byFolder = new Map<string, { bytes: number; segments: number }>();
  const accounts = homes.map((home) => {
    const folders = home.split('/');
    const end = folders.findLastIndex((folder) => !isInsideTitle(folder) && !/^\d+$/.test(folder));
    const folder = folders.slice(0, end + 1).join('/');
    const account = byFolder.get(folder) ?? { bytes: 0, segments: 0 };
    byFolder.set(folder, account);
    return account;
  });
  const ownerOf = paths.map((path, object) => {
    if (!isAudio[object]) return undefined;
    let folder = parentOf(path);
    while (folder && !byFolder.has(folder)) folder = parentOf(folder);
    return byFolder.get(folder);
  });
  let total = 0;
  log.objects.forEach((object, row) => {
    const owner = ownerOf[object];
    if (titleOf[object] !== NONE) accounts[titleOf[object]].segments++;
    if (!owner) return;
    owner.bytes += log.sizes[row];
    total += log.sizes[row];
  });
  return { bytes: accounts.map(({ bytes, segments }) => bytes / segments), total };
}
