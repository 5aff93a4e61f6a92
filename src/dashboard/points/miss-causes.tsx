import type { VNode } from 'preact';
import { inWords } from '../../reference/words.js';
import { Table, type Column } from '../parts/table.js';
import { showNumber } from '../values.js';

/** A cause, with its share of the missed requests and of the missed bytes. */
export interface Misses {
  readonly cause: string;
  readonly share: number;
  readonly byteShare: number;
}

const CAUSES: Record<string, string | undefined> = {
  cold: 'First request',
  capacity: 'Evicted for space',
  expiry: 'Expired',
  idle: 'Dropped as idle',
  admission: 'Not yet admitted',
  concurrent: 'Still being fetched',
};

export const causeInWords = (cause: string): string => CAUSES[cause] ?? inWords(cause);

const bar = (share: number): VNode => (
  <span class="bar" style={{ '--share': share }}>
    {showNumber(share, 'ratio')}
  </span>
);

const COLUMNS: Column<Misses>[] = [
  { title: 'Cause', class: 'words', cell: ({ cause }) => causeInWords(cause) },
  { title: 'Of misses', class: 'bars', cell: ({ share }) => bar(share) },
  { title: 'Of their bytes', class: 'bars', cell: ({ byteShare }) => bar(byteShare) },
];

export function MissCauses({ misses }: { misses: readonly Misses[] }): VNode {
  const rows = misses.filter(({ share }) => share > 0).sort((a, b) => b.share - a.share);
  return <Table label="Causes of misses" columns={COLUMNS} rows={rows} />;
}
