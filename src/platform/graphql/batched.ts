import DataLoader from 'dataloader';

const FULL = 1000;

/**
 * Turns the lookups that the rows of one list make into one query. Nothing is cached, so it can
 * serve every request; the keys must come from rows that the caller was already allowed to read.
 */
export function batched<Row>(
  load: (keys: string[]) => Promise<Row[]>,
  keyOf: (row: Row) => string,
): (key: string) => Promise<Row | null> {
  // Full batches go one at a time, or a single large answer would take every connection.
  let lastFull: Promise<unknown> = Promise.resolve();
  const inTurn = (keys: string[]): Promise<Row[]> => {
    const rows = lastFull.then(() => load(keys));
    lastFull = rows.catch(() => undefined);
    return rows;
  };
  const loader = new DataLoader<string, Row | null>(
    async (keys) => {
      const found = await (keys.length < FULL ? load : inTurn)([...new Set(keys)]);
      const rows = new Map(found.map((row) => [keyOf(row), row]));
      return keys.map((key) => rows.get(key) ?? null);
    },
    { cache: false, maxBatchSize: FULL },
  );
  return (key) => loader.load(key);
}
