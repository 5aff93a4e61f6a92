import { type FileHandle, readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError } from '../engine/core/input-error.js';
import { isHidden } from './bytes/unpack.js';
import { STANDARD_INPUT } from './standard-input.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a file name',
};

export interface ListedFile {
  readonly path: string;
  /** What to call it among the others, without the folders above what the user named. */
  readonly name?: string;
  /** Unknown for a pipe. */
  readonly size?: number;
  readonly inode?: bigint;
}

export function unreadable(path: string): (error: NodeJS.ErrnoException) => never {
  return ({ code = '', message }) => {
    throw InputError.at('', `cannot read ${path}: ${CAUSES[code] ?? message}`);
  };
}

/** Whether its path now leads to another file. Network file systems may renumber the same one. */
export async function isReplaced(
  { size, inode }: ListedFile,
  opened: FileHandle,
): Promise<boolean> {
  const now = await opened.stat({ bigint: true });
  return now.ino !== inode && Number(now.size) !== size;
}

/**
 * The files that some paths stand for, with each folder's in order of name, at any depth. A file
 * that is met twice, as through a link named `current`, is listed once.
 */
export async function listFiles(paths: readonly string[]): Promise<ListedFile[]> {
  const files: ListedFile[] = [];
  const seen = new Set<string>();

  async function visit(path: string, name: string, isNamed: boolean): Promise<void> {
    const stats = await stat(path, { bigint: true }).catch(unreadable(path));
    // Some file systems number no file.
    const identity = stats.ino === 0n ? path : `${stats.dev} ${stats.ino}`;
    if (seen.has(identity)) return;
    seen.add(identity);
    if (stats.isFile()) files.push({ path, name, size: Number(stats.size), inode: stats.ino });
    else if (stats.isDirectory()) {
      const entries = await readdir(path).catch(unreadable(path));
      for (const entry of entries.filter((entry) => !isHidden(entry)).sort()) {
        await visit(join(path, entry), `${name}/${entry}`, false);
      }
    } else if (isNamed) files.push({ path, name });
  }

  const names = paths.map((path) => basename(path));
  const areDistinct = new Set(names).size === names.length;
  for (const [index, path] of paths.entries()) {
    if (path === STANDARD_INPUT) files.push({ path, name: 'standard input' });
    else await visit(path, areDistinct ? names[index] : path, true);
  }
  if (files.length === 0) throw InputError.at('', `there is no file in ${paths.join(', ')}`);
  const isAlone = paths.length === 1 && files[0].path === paths[0];
  return isAlone ? [{ ...files[0], name: undefined }] : files;
}
