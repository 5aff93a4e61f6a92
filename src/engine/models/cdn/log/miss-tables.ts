import { CAUSES, isHit, Outcome, type Cause } from '../../../http/outcome.js';
import type { Scale } from '../scale.js';
import type { LoggedFiles } from './logged-files.js';
import type { PlayedLog } from './play-log.js';

const MAX_ROWS = 20;
const MAX_NAME = 200;
/** Past this many names of one kind, the rest are counted together. */
const MAX_GROUPS = 50_000;

export type MissRow = {
  readonly name: string;
  readonly requests: number;
  readonly misses: number;
  readonly missedBytes: number;
} & Record<Cause, number>;

/** Files in groups: the group of each, and the groups' names. */
interface Grouping {
  readonly groupOf: Int32Array;
  nameOf(group: number): string;
  readonly count: number;
}

const typeOf = (path: string): string =>
  /\.[a-z\d]{1,8}$/i.exec(path.slice(-9))?.[0].toLowerCase() ?? '(none)';
const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1) || '(none)';

const known = new WeakMap<LoggedFiles, Grouping[]>();

/** The paths, folders and file types that miss most at the edge, each with its misses by cause. */
export function missTables(played: PlayedLog, scale: Scale): Record<string, MissRow[]> {
  const { files } = played.prepared;
  const groupings = known.get(files) ?? groupFiles(files, [folderOf, typeOf]);
  known.set(files, groupings);
  const [folders, types] = groupings.map((grouping) => tableOf(played, grouping, scale));
  // A sample has all the requests of a file that it keeps.
  return {
    missesByPath: tableOf(played, worstFiles(played)),
    missesByFolder: folders,
    missesByType: types,
  };
}

function groupFiles(files: LoggedFiles, namers: ((path: string) => string)[]): Grouping[] {
  const kinds = namers.map((nameOf) => {
    return {
      nameOf,
      groups: new Map<string, number>(),
      groupOf: new Int32Array(files.sizes.length),
    };
  });
  files.sizes.forEach((size, file) => {
    if (size === 0) return;
    const path = files.pathOf(file);
    for (const { nameOf, groups, groupOf } of kinds) {
      let name = nameOf(path);
      if (groups.size >= MAX_GROUPS && !groups.has(name)) name = '(others)';
      if (!groups.has(name)) groups.set(name, groups.size);
      groupOf[file] = groups.get(name) ?? 0;
    }
  });
  return kinds.map(({ groups, groupOf }) => {
    const names = [...groups.keys()];
    return { groupOf, count: names.length, nameOf: (group) => names[group] };
  });
}

/** Each of the files that miss most is a group, and the others are in none. */
function worstFiles({ prepared: { files, order }, outcomes, window }: PlayedLog): Grouping {
  const misses = new Int32Array(files.sizes.length);
  for (let place = window.firstRow; place < outcomes.length; place++) {
    const row = order ? order[place] : place;
    if (!isHit(outcomes[row])) misses[files.ofRow[row]]++;
  }
  const worst = indicesOfLargest(misses);
  const groupOf = misses.fill(-1);
  worst.forEach((file, group) => (groupOf[file] = group));
  return { groupOf, count: worst.length, nameOf: (group) => files.pathOf(worst[group]) };
}

function tableOf(
  played: PlayedLog,
  { groupOf, count, nameOf }: Grouping,
  scale?: Scale,
): MissRow[] {
  const { prepared, outcomes, window } = played;
  const { files, order, log } = prepared;
  const [requests, misses, bytes] = [0, 1, 2].map(() => new Float64Array(count));
  const byCause = CAUSES.map(() => new Float64Array(count));
  for (let place = window.firstRow; place < outcomes.length; place++) {
    const row = order ? order[place] : place;
    const group = groupOf[files.ofRow[row]];
    if (group < 0) continue;
    requests[group]++;
    if (isHit(outcomes[row])) continue;
    misses[group]++;
    bytes[group] += log.sizes[row];
    byCause[outcomes[row] - Outcome.cold][group]++;
  }
  const missScale = scale?.requests.missed ?? 1;
  return indicesOfLargest(misses).map((group) => ({
    name: nameOf(group).slice(0, MAX_NAME),
    requests: Math.max(requests[group] * (scale?.requests.all ?? 1), misses[group] * missScale),
    misses: misses[group] * missScale,
    missedBytes: bytes[group] * (scale?.bytes.missed ?? 1),
    ...(Object.fromEntries(
      CAUSES.map((cause, i) => [cause, byCause[i][group] * missScale]),
    ) as Record<Cause, number>),
  }));
}

/** Largest first, and only those above zero. */
function indicesOfLargest(values: Int32Array | Float64Array): number[] {
  const best: number[] = [];
  let least = 0;
  for (let index = 0; index < values.length; index++) {
    if (values[index] <= least) continue;
    best.push(index);
    best.sort((a, b) => values[b] - values[a]);
    best.length = Math.min(best.length, MAX_ROWS);
    if (best.length === MAX_ROWS) least = values[best[MAX_ROWS - 1]];
  }
  return best;
}
