import type { PreparedLog } from '../models/cdn/log/prepared-log.js';
import { isPlainName } from './config/dialect.js';

const PLAYLISTS = new Set(['m3u8', 'm3u', 'mpd', 'f4m']);
const MEDIA = new Set(
  'ts m2ts m4s m4v m4a m4f mp4 fmp4 cmfv cmfa ismv isma aac ac3 ec3 mp3 webm mkv mov flv'.split(
    ' ',
  ),
);

const ROWS_READ = 20_000;
const MAX_KINDS = 32;
const MAX_FOLDERS = 8;
const MAX_FOLDER_DEPTH = 3;
const MAX_PLAYLIST_NAMES = 6;

/** A kind changes if this share of its requests is for a file that was seen to. */
const CHANGING_SHARE = 0.2;
/** A player asks again for a live playlist within this many seconds, and goes on doing so. */
const POLL_SECONDS = 30;
const POLLED_SHARE = 0.5;
const POLLING_ROWS = 100_000;

/** Files that an origin would give one lifetime, such as those of `/live/**` named `index.m3u8`. */
export interface FileKind {
  /** Made of plain names only. The first kind has none, and is all the other files. */
  readonly glob?: string;
  readonly isPlaylist: boolean;
  /** Whether one name stands for different bodies over time. */
  changes: boolean;
  /** Whether it is video or sound, the only kind that is safe to keep longer if it never changes. */
  readonly isMedia: boolean;
  /** The shortest that was logged for one of its files. */
  loggedLifetime?: number;
}

export class FileKinds {
  readonly kinds: FileKind[] = [{ isPlaylist: false, isMedia: false, changes: false }];
  private readonly globOf: (path: string) => string | undefined;
  private readonly byGlob = new Map<string | undefined, number>();
  /** The kind + 1, or 0 while it is unknown. */
  private readonly byFile: Uint8Array;

  constructor(private readonly prepared: PreparedLog) {
    const { files, log } = prepared;
    const stride = Math.ceil(files.ofRow.length / ROWS_READ);
    const asked = log.nameBytes ? files.ofRow.filter((_, row) => row % stride === 0) : [];
    const paths = Array.from(asked, (file) => files.pathOf(file));
    this.globOf = globsFor(paths);
    this.byFile = new Uint8Array(files.sizes.length);
    for (const glob of commonest(paths.map(this.globOf), MAX_KINDS)) {
      const type = extensionOf(glob).toLowerCase();
      this.byGlob.set(glob, this.kinds.length);
      this.kinds.push({
        glob,
        isPlaylist: PLAYLISTS.has(type),
        isMedia: MEDIA.has(type),
        changes: false,
      });
    }
    if (this.kinds.length === 1) return;
    this.findChanging(asked);
    for (const file of files.maxAges ? asked : []) {
      const kind = this.kinds[this.of(file)];
      kind.loggedLifetime = Math.min(
        kind.loggedLifetime ?? Infinity,
        files.maxAges?.[file] || Infinity,
      );
    }
  }

  of(file: number): number {
    const { byFile, byGlob, globOf, prepared } = this;
    byFile[file] ||= 1 + (byGlob.get(globOf(prepared.files.pathOf(file))) ?? 0);
    return byFile[file] - 1;
  }

  private findChanging(asked: Iterable<number>): void {
    const resized = resizedFiles(this.prepared);
    const [all, changed] = [0, 1].map(() => new Float64Array(this.kinds.length));
    for (const file of asked) {
      all[this.of(file)]++;
      changed[this.of(file)] += resized[file];
    }
    const polled = this.polledShares();
    this.kinds.forEach((kind, index) => {
      if (kind.glob === undefined) return;
      kind.changes = changed[index] > CHANGING_SHARE * all[index] || polled[index] > POLLED_SHARE;
    });
  }

  /** For each kind of playlist, the share of requests whose viewer had just asked for the same. */
  private polledShares(): Float64Array {
    const { log, files } = this.prepared;
    const { viewers, times } = log;
    const [all, again] = [0, 1].map(() => new Float64Array(this.kinds.length));
    const last = new Map<number, number>();
    // Where all requests come from a few balancers, they cannot be told from polling.
    const rows =
      viewers && new Set(viewers.subarray(0, POLLING_ROWS)).size > 8 ? viewers.length : 0;
    for (let row = 0; row < Math.min(rows, POLLING_ROWS); row++) {
      const kind = this.of(files.ofRow[row]);
      if (!this.kinds[kind].isPlaylist || !viewers?.[row]) continue;
      const key = viewers[row] * files.sizes.length + files.ofRow[row];
      all[kind]++;
      if (times[row] - (last.get(key) ?? -Infinity) <= POLL_SECONDS) again[kind]++;
      last.set(key, times[row]);
    }
    return again.map((count, kind) => count / all[kind]);
  }
}

/** 1 for each file that had two sizes, each twice running. A download that was cut short has one once. */
function resizedFiles({ log, files }: PreparedLog): Uint8Array {
  const resized = new Uint8Array(files.sizes.length);
  const [last, settled] = [0, 1].map(() => new Float64Array(resized.length));
  for (let row = 0; row < log.sizes.length; row++) {
    if (log.rangeEnds?.[row]) continue;
    const file = files.ofRow[row];
    const size = log.objectSizes?.[row] || log.sizes[row];
    if (size === last[file]) {
      if (settled[file] > 0 && settled[file] !== size) resized[file] = 1;
      settled[file] = size;
    }
    last[file] = size;
  }
  return resized;
}

const extensionOf = (path: string): string => /\.([a-z\d]{1,5})$/i.exec(path.slice(-6))?.[1] ?? '';
const isPlaylist = (path: string): boolean => PLAYLISTS.has(extensionOf(path).toLowerCase());

const withoutNumbers = (name: string): string => name.replace(/[\d*]+/g, '*');

/** Parts files by their type, by their folder if there are few, and playlists by their name too. */
function globsFor(paths: readonly string[]): (path: string) => string | undefined {
  const foldersOf = (path: string, depth: number): string[] =>
    path.split('/').slice(0, -1).filter(Boolean).slice(0, depth).map(withoutNumbers);
  const nameOf = (path: string): string =>
    withoutNumbers(path.slice(path.lastIndexOf('/') + 1, path.lastIndexOf('.')));
  const areFew = (names: string[], most: number): boolean =>
    new Set(names).size <= most &&
    names.every((name) => isPlainName(name.replace(/[*/]/g, '') || '-'));

  const byName = areFew(paths.filter(isPlaylist).map(nameOf), MAX_PLAYLIST_NAMES);
  const typeOf = (path: string): string =>
    `${byName && isPlaylist(path) ? nameOf(path) : '*'}.${extensionOf(path)}`;
  const types = paths.map(typeOf);

  // The first depth at which files of one type lie in several folders.
  let depth = 0;
  for (let tried = 1; tried <= MAX_FOLDER_DEPTH && depth === 0; tried++) {
    const folders = paths.map((path) => foldersOf(path, tried).join('/'));
    if (!areFew(folders, MAX_FOLDERS)) break;
    const inFolders = new Set(folders.map((folder, i) => `${folder} ${types[i]}`));
    if (inFolders.size > new Set(types).size) depth = tried;
  }
  return (path) => {
    if (!extensionOf(path)) return undefined;
    const folders = foldersOf(path, depth);

    return ['', ...folders, ...(folders.length < depth ? [] : ['**']), typeOf(path)].join('/');
  };
}

function commonest(globs: readonly (string | undefined)[], most: number): string[] {
  const counts = new Map<string, number>();
  for (const glob of globs) if (glob) counts.set(glob, (counts.get(glob) ?? 0) + 1);
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, most)
    .map(([glob]) => glob);
}
