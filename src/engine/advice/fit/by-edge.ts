import type { PreparedLog } from '../../models/cdn/log/prepared-log.js';
import { DenseIds } from '../../structures/dense-ids.js';

/** What one cache was asked, in order of arrival. */
export interface EdgeRequests {
  /** Places among the log's arrivals; left out where the cache has them all. */
  readonly places?: Uint32Array;
  /** Each request's file, numbered from 0 to `fileCount` − 1. */
  readonly files: Int32Array;
  readonly fileCount: number;
}

export function* byEdge({ log, files, order, rowsByEdge }: PreparedLog): Generator<EdgeRequests> {
  const inOrder = order ? files.ofRow.map((_, place) => files.ofRow[order[place]]) : files.ofRow;
  const { edges } = log;
  if (!edges || rowsByEdge.length < 2)
    return yield { files: inOrder, fileCount: files.sizes.length };

  const lists = Array.from(rowsByEdge, (rows) => ({ places: new Uint32Array(rows), filled: 0 }));
  for (let place = 0; place < edges.length; place++) {
    const list = lists[edges[order ? order[place] : place] - 1];
    if (list) list.places[list.filled++] = place;
  }
  for (const { places } of lists) {
    const ids = new DenseIds();
    const own = new Int32Array(places.length).map((_, i) => ids.idOf(inOrder[places[i]]));
    yield { places, files: own, fileCount: ids.count };
  }
}

/** 1 in each row whose cache had been asked for its file before. A first request tells nothing. */
export function repeatedRows(prepared: PreparedLog): Uint8Array {
  const { order, arrivals } = prepared;
  const repeated = new Uint8Array(arrivals.length);
  for (const { places, files, fileCount } of byEdge(prepared)) {
    const seen = new Uint8Array(fileCount);
    for (let i = 0; i < files.length; i++) {
      const place = places ? places[i] : i;
      repeated[order ? order[place] : place] = seen[files[i]];
      seen[files[i]] = 1;
    }
  }
  return repeated;
}
