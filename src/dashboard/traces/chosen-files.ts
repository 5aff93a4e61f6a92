import type { Chosen } from '../client/upload.js';

const isHidden = ({ path }: Chosen): boolean => /\/\./.test(path);

const tidied = (files: Chosen[]): Chosen[] =>
  files.filter((file) => !isHidden(file)).sort((a, b) => (a.path < b.path ? -1 : 1));

export function pickedFiles(files: FileList | null): Chosen[] {
  return tidied(
    [...(files ?? [])].map((file) => ({ file, path: file.webkitRelativePath || file.name })),
  );
}

/** The files that were dropped, and those at any depth in dropped folders. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<Chosen[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return pickedFiles(files);
  return tidied((await Promise.all(entries.map(filesIn))).flat());
}

async function filesIn(entry: FileSystemEntry): Promise<Chosen[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((...ends) => (entry as FileSystemFileEntry).file(...ends));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Chosen[] = [];
  // A folder gives its entries a hundred at a time.
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (some.length === 0) return found;
    for (const inner of some) found.push(...(await filesIn(inner)));
  }
}

/** What to call the trace: the file's name, or what the paths of several begin with. */
export function nameOf(files: readonly Pick<Chosen, 'path'>[]): string {
  const [first = '', ...others] = files.map(({ path }) => path);
  let length = first.length;
  while (others.some((path) => !path.startsWith(first.slice(0, length)))) length--;
  const start = first.slice(0, length).split('/')[0];
  // Where the names part ways inside a word or a number, that word goes too.
  const isWhole = files.every(({ path }) => !/[\p{L}\p{N}]/u.test(path.charAt(start.length)));
  const words = (isWhole ? start : start.replace(/[\p{L}\p{N}]+$/u, '')).replace(/[-_. ]+$/, '');
  return (words || first).slice(0, 200);
}
