import { mixBits } from '../core/random.js';
import { sampleSharesOf, type RequestTrace } from '../core/trace.js';
import { sum } from '../statistics/summary.js';
import { DenseIds } from '../structures/dense-ids.js';
import { selectRows } from './requests.js';

/**
 * About `rate` of a log's files, each with all its rows, as a reader's `sample` would keep them.
 * `fileOfRow` may join several of them into one, as dropping a token does.
 */
export function sampleFiles(
  log: RequestTrace,
  rate: number,
  fileOfRow = log.files ?? log.objects,
): RequestTrace {
  const rows: number[] = [];
  for (let row = 0; row < fileOfRow.length; row++) {
    if (mixBits(fileOfRow[row] + 1) >>> 0 < rate * 2 ** 32) rows.push(row);
  }
  const selected = selectRows(log, Int32Array.from(rows));
  const [objectIds, fileIds] = [new DenseIds(), new DenseIds()];
  const kept: number[] = [];
  const objects = selected.objects.map((object) => {
    const id = objectIds.idOf(object);
    kept[id] = object;
    return id;
  });
  const files = selected.files?.map((file) => fileIds.idOf(file));
  const before = sampleSharesOf(log);
  return {
    ...selected,
    objects,
    objectCount: kept.length,
    ...(files && { files, fileCount: fileIds.count }),
    ...namesOf(log, kept),
    sampleRate: log.sampleRate * rate,
    sampleShares: {
      requests: (before.requests * rows.length) / fileOfRow.length,
      bytes: (before.bytes * sum(selected.sizes)) / sum(log.sizes),
    },
  };
}

function namesOf({ nameBytes, nameEnds }: RequestTrace, objects: number[]): Partial<RequestTrace> {
  if (!nameBytes || !nameEnds) return {};
  const names = objects.map((object) =>
    nameBytes.subarray(object === 0 ? 0 : nameEnds[object - 1], nameEnds[object]),
  );
  let length = 0;
  const ends = Uint32Array.from(names, (name) => (length += name.length));
  const bytes = new Uint8Array(length);
  names.forEach((name, object) => bytes.set(name, ends[object] - name.length));
  return { nameBytes: bytes, nameEnds: ends };
}
