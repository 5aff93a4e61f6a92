import { crc32, deflateRawSync } from 'node:zlib';
import type { Content } from './read.testing.js';

export type Members = Record<string, Content>;

export function tarEntry(name: string, content: Content, type = '0'): Buffer {
  const body = Buffer.from(content);
  const header = Buffer.alloc(512);
  header.write(name);
  header.write(body.length.toString(8).padStart(11, '0'), 124);
  header.write(`        ${type}`, 148);
  header.write('ustar\x0000', 257);
  const sum = header.reduce((total, byte) => total + byte, 0);
  header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  return Buffer.concat([header, body, Buffer.alloc(-body.length & 511)]);
}

export const TAR_END = Buffer.alloc(1024);

export function tar(members: Members): Buffer {
  const entries = Object.entries(members).map(([name, content]) => tarEntry(name, content));
  return Buffer.concat([...entries, TAR_END]);
}

/** Little-endian fields, each as its bytes and its value. */
function fields(...pairs: [bytes: number, value: number][]): Buffer {
  return Buffer.concat(
    pairs.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );
}

export function zip(members: Members, { method = 8, flags = 0 } = {}): Buffer {
  let [files, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [text, content] of Object.entries(members)) {
    const [name, body] = [Buffer.from(text), Buffer.from(content)];
    const packed = method === 8 ? deflateRawSync(body) : body;
    const about = Buffer.concat([
      fields([2, 20], [2, flags], [2, method], [4, 0], [4, crc32(body)]),
      fields([4, packed.length], [4, body.length], [2, name.length], [2, 0]),
    ]);
    const place = fields([6, 0], [4, 0], [4, files.length]);
    directory = Buffer.concat([directory, Buffer.from('PK\x01\x02\x14\0'), about, place, name]);
    files = Buffer.concat([files, Buffer.from('PK\x03\x04'), about, name, packed]);
  }
  const count = Object.keys(members).length;
  const end = fields(
    [4, 0],
    [2, count],
    [2, count],
    [4, directory.length],
    [4, files.length],
    [2, 0],
  );
  return Buffer.concat([files, directory, Buffer.from('PK\x05\x06'), end]);
}
