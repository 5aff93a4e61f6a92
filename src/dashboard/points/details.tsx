import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { asWords, inWords } from '../../reference/words.js';
import type { Fields } from '../client/types.js';
import { Definitions } from '../parts/figures.js';
import { Picker } from '../parts/field.js';
import { Table, type Column } from '../parts/table.js';
import { showNumber, showValue } from '../values.js';
import { causeInWords, MissCauses } from './miss-causes.js';
import { HitsOverTime, OverTime, type Values } from './over-time.js';

type Missed = Fields & { name: string; requests: number; misses: number; missedBytes: number };

/** The details that the page can show. The JSON download has them all. */
interface Known {
  readonly overTime?: Record<string, Values | undefined>;
  readonly misses?: { cause: string; requests: number; bytes: number }[];
  readonly missesByPath?: Missed[];
  readonly missesByFolder?: Missed[];
  readonly missesByType?: Missed[];
  readonly viewing?: Record<'time' | 'buffer' | 'bitRate', Values>;
  readonly tiers?: Fields[];
  readonly costs?: Record<string, number>;
}

const WORST = 10;
const GROUPINGS = ['missesByPath', 'missesByFolder', 'missesByType'] as const;

const figure = (name: string, unit: string, title = inWords(name)): Column<Fields> => ({
  title,
  class: 'number',
  cell: (row) => showValue(row[name], unit),
});

const TIERS: Column<Fields>[] = [
  { title: 'Tier', cell: ({ tier, server }) => `${tier} (${server})` },
  figure('caches', 'count'),
  figure('totalSize', 'bytes', 'Space'),
  figure('peakCachedBytes', 'bytes', 'Fullest'),
  figure('requests', 'count'),
  figure('hitRatio', 'ratio'),
  figure('byteHitRatio', 'ratio'),
  figure('writtenBytes', 'bytes', 'Written'),
];

export function Details({ details, hasChart }: { details: Fields; hasChart: boolean }): VNode {
  const known = details as Known;
  const {
    overTime: { time, hitRatio, loggedHitRatio } = {},
    misses = [],
    tiers,
    costs,
    viewing,
  } = known;
  const total = (key: 'requests' | 'bytes'): number =>
    misses.reduce((sum, row) => sum + row[key], 0);
  const shares = misses.map(({ cause, requests, bytes }) => ({
    cause,
    share: requests / total('requests'),
    byteShare: bytes / (total('bytes') || 1),
  }));
  return (
    <>
      {!hasChart && time && hitRatio && (
        <Part title="Hits over time">
          <HitsOverTime time={time} logged={loggedHitRatio ?? []} simulated={hitRatio} />
        </Part>
      )}
      {!!viewing?.time.length && (
        <Part title="One viewing">
          <div class="grid halves">
            <OverTime
              label="one viewing’s buffer"
              time={viewing.time}
              y={{ title: 'Buffer', unit: 'seconds', zero: true }}
              lines={{ '': viewing.buffer }}
            />
            <OverTime
              label="one viewing’s bit rate"
              time={viewing.time}
              y={{ title: 'Bit rate', unit: 'bit/s', zero: true }}
              lines={{ '': viewing.bitRate }}
              stepped
            />
          </div>
        </Part>
      )}
      {total('requests') > 0 && (
        <Part title="Why it misses">
          <MissCauses misses={shares} />
        </Part>
      )}
      <WorstPaths {...known} />
      {tiers && (
        <Part title="Tiers">
          <Table label="Tiers" columns={TIERS} rows={tiers} />
        </Part>
      )}
      {costs && (
        <Part title="Cost a month">
          <Definitions
            class="pairs columns"
            rows={Object.entries(costs).map(([item, cost]) => [inWords(item), showNumber(cost)])}
          />
        </Part>
      )}
    </>
  );
}

export function Part({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="part">
      <h3>{title}</h3>
      {children}
    </section>
  );
}

function WorstPaths(known: Known): VNode | null {
  const offered = GROUPINGS.filter((grouping) => known[grouping]?.length);
  const [picked, setPicked] = useState<string>();
  const grouping = offered.find((name) => name === picked) ?? offered.at(0);
  if (!grouping) return null;
  const noun = (name: string): string => asWords(name.replace('missesBy', ''));
  const causes = (known.misses ?? []).map(({ cause }) => cause);
  const mainCause = (row: Missed): string =>
    causeInWords(causes.toSorted((a, b) => Number(row[b]) - Number(row[a]))[0]);
  const columns: Column<Missed>[] = [
    { title: inWords(noun(grouping)), class: 'name', cell: ({ name }) => name },
    { ...figure('requests', 'count'), class: 'wide number' },
    figure('misses', 'count'),
    figure('missedBytes', 'bytes'),
    { title: 'Mostly', class: 'words', cell: mainCause },
  ];
  return (
    <Part title="What misses most">
      <div class="pickers">
        <Picker label="By" options={offered} words={noun} value={grouping} onPick={setPicked} />
      </div>
      <Table
        label="What misses most"
        columns={columns}
        rows={known[grouping]?.slice(0, WORST) ?? []}
      />
    </Part>
  );
}
