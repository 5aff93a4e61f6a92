import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError } from '../../engine/core/input-error.js';
import { cutShort } from '../report.js';
import type { ByteStream } from './byte-stream.js';
import { inflateZipMember } from './gzip.js';
import { SeekableFile } from './seekable.js';
import type { SourceFile } from './unpack.js';

const [STORED, DEFLATED] = [0, 8];
const [FILE_TYPE_BITS, SYMBOLIC_LINK] = [0o170000, 0o120000];
const WORKBOOK_PARTS = /^(\[Content_Types\]\.xml|xl\/.*|_rels\/\.rels|docProps\/.*|mimetype)$/;

/** The plain files of a zip archive, whose directory stands at its end. */
export async function* zipMembers(archive: ByteStream, path?: string): AsyncGenerator<SourceFile> {
  const file = await SeekableFile.open(archive, path);
  try {
    // A name is only ever shown, so yauzl need not refuse one that would lead out of a folder.
    const options = { autoClose: false, decodeStrings: false };
    const zip = await yauzl.fromFdPromise(file.descriptor, options);
    let packedBytes = 0;
    for await (const entry of zip.eachEntry()) {
      const { generalPurposeBitFlag, fileNameRaw, extraFields, compressedSize } = entry;
      const name = yauzl.getFileNameLowLevel(
        generalPurposeBitFlag,
        fileNameRaw,
        extraFields,
        false,
      );
      if (WORKBOOK_PARTS.test(name)) {
        throw InputError.at('', 'the file is a workbook; save the sheet as CSV');
      }
      const type = (entry.externalFileAttributes >>> 16) & FILE_TYPE_BITS;
      if (name.endsWith('/') || type === SYMBOLIC_LINK) continue;
      // Members that overlap could have the same bytes read without end.
      if ((packedBytes += compressedSize) > file.size) throw damaged();
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      const packed = file.chunks(fileDataStart, fileDataStart + compressedSize);
      yield { name, chunks: unpackMember(entry, packed) };
    }
  } catch (error) {
    if (error instanceof InputError || 'syscall' in (error as Error)) throw error;
    const hasNoEnd = /^end of central directory/i.test((error as Error).message);
    throw hasNoEnd ? cutShort('', 'its zip archive ends early') : damaged();
  } finally {
    await file.close();
  }
}

async function* unpackMember(
  entry: yauzl.Entry,
  packed: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const method = entry.compressionMethod;
  if (entry.isEncrypted()) throw InputError.at('', 'the zip archive has a password; unpack it');
  if (method !== STORED && method !== DEFLATED) {
    throw InputError.at('', 'the zip archive is packed by a method other than Deflate; unpack it');
  }
  let checksum = 0;
  for await (const chunk of method === STORED ? packed : inflateZipMember(packed)) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw damaged();
}

function damaged(): InputError {
  return InputError.at('', 'the zip archive is damaged');
}
