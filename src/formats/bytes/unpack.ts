import { formatValue } from '../../engine/core/format.js';
import { InputError, LimitError } from '../../engine/core/input-error.js';
import { pastLimit, type ReadLimits } from '../limits.js';
import { inFile } from '../report.js';
import { ByteStream } from './byte-stream.js';

/** A file as it arrives. No chunk is kept once the next is asked for, so one buffer may serve. */
export interface SourceFile {
  /** For messages, where it is one of several. It is never used as a path. */
  readonly name?: string;
  readonly chunks: AsyncIterable<Uint8Array>;
  /** Where the same bytes lie as a whole file on this machine. */
  readonly path?: string;
}

/** A file with every archive and compression around it undone. */
export interface PlainFile extends Omit<SourceFile, 'chunks'> {
  readonly content: ByteStream;
  readonly archive?: string;
  readonly compression?: string;
}

type Decompressor = (packed: ByteStream) => AsyncIterable<Uint8Array>;
type Lister = (archive: ByteStream, path?: string) => AsyncIterable<SourceFile>;
/** Known by their first bytes, in hexadecimal. */
type Wrapping<Opener> = [name: string, magic: RegExp, load: () => Promise<Opener>];

const COMPRESSIONS: Wrapping<Decompressor>[] = [
  ['gzip', /^1f8b08[01]/, async () => (await import('./gzip.js')).gunzip],
  ['zstd', /^(28b52ffd|5.2a4d18)/, async () => (await import('./zstd.js')).unzstd],
  ['xz', /^fd377a585a00/, async () => (await import('./xz.js')).unxz],
  ['bzip2', /^425a683.(314159|177245)/, async () => (await import('./bzip2.js')).bunzip2],
];

const ARCHIVES: Wrapping<Lister>[] = [
  ['zip', /^504b(0304|0506)/, async () => (await import('./zip.js')).zipMembers],
  ['tar', /^.{514}7573746172(00|2020)/, async () => (await import('./tar.js')).tarMembers],
];

const NOT_READ: [what: string, magic: RegExp][] = [
  ['an Excel workbook; save the sheet as CSV', /^d0cf11e0a1b11ae1/],
  ['a 7-Zip archive; use tar or zip', /^377abcaf271c/],
  ['a RAR archive; use tar or zip', /^526172211a07/],
  ['compressed with LZ4; use gzip, zstd, xz or bzip2', /^04224d18/],
];
const MAGIC_BYTES = 265;

/** Twice is what a compressed log becomes when a client compresses its upload as well. */
const MAX_COMPRESSIONS = 2;
/** Enough for a zip of each server's tar, uploaded in a tar. */
const MAX_NESTED_ARCHIVES = 3;
const MAX_FILES = 100_000;

/** What systems leave beside a user's files: .DS_Store, ._name, .name.crc. */
export function isHidden(name: string): boolean {
  return name[name.lastIndexOf('/') + 1] === '.';
}

/** Opens the files of one trace, and holds all of them together to the limits on size. */
export class Unpacker {
  private files = 0;
  private readonly totals = new Map<number | 'plain', number>();

  constructor(private readonly limits: ReadLimits) {}

  get unpackedBytes(): number {
    return this.totals.get('plain') ?? 0;
  }

  /** Counts bytes that were unpacked elsewhere, unless they would pass the limit. */
  admits(bytes: number): boolean {
    const total = this.unpackedBytes + bytes;
    if (total > this.limits.unpackedBytes) return false;
    this.totals.set('plain', total);
    return true;
  }

  /** Each must be read, or left for good, before the next is asked for. */
  async *plainFiles(
    { name, chunks, path }: SourceFile,
    around: readonly string[] = [],
  ): AsyncGenerator<PlainFile> {
    const source = new ByteStream(chunks);
    const content = new ByteStream(this.counted(source, around.length));
    try {
      const start = Buffer.from(await content.peek(MAGIC_BYTES)).toString('hex');
      const isIt = ([, magic]: readonly [string, RegExp, unknown?]): boolean => magic.test(start);
      const [what] = NOT_READ.find(isIt) ?? [];
      if (what) throw InputError.at('', `the file is ${what}`);
      const [compression, archive] = [COMPRESSIONS.find(isIt), ARCHIVES.find(isIt)];
      if (compression) {
        const decompress = await compression[2]();
        const layers = wrapped(around, compression[0]);
        yield* this.plainFiles({ name, chunks: decompress(content) }, layers);
      } else if (archive) {
        const members = (await archive[2]())(content, path);
        yield* this.membersOf(members, name, wrapped(around, archive[0]));
      } else {
        this.countFile();
        const plain = around.length > 0 ? new ByteStream(this.counted(content, 'plain')) : content;
        yield { name, path, content: plain, ...describe(around) };
      }
    } catch (error) {
      throw inFile(error, name);
    } finally {
      await source.close();
    }
  }

  private async *membersOf(
    members: AsyncIterable<SourceFile>,
    archiveName: string | undefined,
    around: readonly string[],
  ): AsyncGenerator<PlainFile> {
    for await (const { name = '', chunks } of members) {
      const fullName = (archiveName ? `${archiveName}/` : '') + name.replace(/^\.\//, '');
      if (isHidden(name)) this.countFile();
      else yield* this.plainFiles({ name: fullName, chunks }, around);
    }
  }

  private countFile(): void {
    if (++this.files <= MAX_FILES) return;
    throw LimitError.at('', `there are more than ${formatValue(MAX_FILES)} files; join some`);
  }

  /** Each depth of unpacking has its own total, and so have the plain files at whatever depth. */
  private async *counted(
    chunks: AsyncIterable<Uint8Array>,
    depth: number | 'plain',
  ): AsyncGenerator<Uint8Array> {
    const limit = depth === 0 ? 'uploadBytes' : 'unpackedBytes';
    for await (const chunk of chunks) {
      const total = (this.totals.get(depth) ?? 0) + chunk.length;
      if (total > this.limits[limit]) throw pastLimit(this.limits, limit);
      this.totals.set(depth, total);
      yield chunk;
    }
  }
}

function isArchive(layer: string): boolean {
  return ARCHIVES.some(([name]) => name === layer);
}

/** The layers with one more inside them, unless that is too many. */
function wrapped(around: readonly string[], layer: string): string[] {
  const layers = [...around, layer];
  if (layers.length - 1 - layers.findLastIndex(isArchive) > MAX_COMPRESSIONS) {
    throw InputError.at('', `the file is compressed more than ${MAX_COMPRESSIONS} times over`);
  }
  if (layers.filter(isArchive).length > MAX_NESTED_ARCHIVES) {
    throw InputError.at('', `archives are nested more than ${MAX_NESTED_ARCHIVES} deep`);
  }
  // The decoder runs one stream at a time, so the inner would wait for the outer for ever.
  if (layer === 'xz' && around.includes(layer)) {
    throw InputError.at('', 'the file has xz inside xz; undo the outer one');
  }
  return layers;
}

function describe(layers: readonly string[]): Pick<PlainFile, 'archive' | 'compression'> {
  return {
    archive: layers.filter(isArchive).join(', ') || undefined,
    compression: [...new Set(layers)].filter((layer) => !isArchive(layer)).join(', ') || undefined,
  };
}
