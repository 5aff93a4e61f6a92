import type { VNode } from 'preact';
import { inWords } from '../../reference/words.js';
import type { Fields, Trace } from '../client/types.js';
import { Figures, Pairs, type Pair } from '../parts/figures.js';
import { Warnings } from '../parts/notices.js';
import { Table, type Column } from '../parts/table.js';
import { flatten, isFields, showNumber, showTime, showValue } from '../values.js';
import { Audience } from './audience.js';
import { LruCurve } from './lru-curve.js';

/** The figures that are known, in the order of reading. Any other shows under its name in words. */
const FIGURES: Record<string, [label: string, unit?: string] | undefined> = {
  requests: ['Requests'],
  objects: ['Objects'],
  frames: ['Frames'],
  bytes: ['Total size', 'bytes'],
  duration: ['Duration', 'seconds'],
  workingSetBytes: ['Working set', 'bytes'],
  loggedHitRatio: ['Logged hit ratio', 'ratio'],
  loggedByteHitRatio: ['Logged byte hit ratio', 'ratio'],
  loggedHits: ['Logged hits'],
  bestHitRatio: ['Best possible hit ratio', 'ratio'],
  bestByteHitRatio: ['Best possible byte hit ratio', 'ratio'],
  oneHitShare: ['Objects requested once', 'ratio'],
  zipfExponent: ['Zipf exponent'],
  fps: ['Frames a second'],
  layers: ['Layers'],
  meanRate: ['Mean rate', 'bit/s'],
  peakRate: ['Rate of the largest frame', 'bit/s'],
  peakSecondRate: ['Rate of the busiest second', 'bit/s'],
  peakFrameBytes: ['Largest frame', 'bytes'],
  burstiness: ['Largest over mean frame'],
  sizeVariation: ['Variation of frame size'],
  stretches: ['Stretches of constant rate'],
  rateVariation: ['Variation of rate'],
  meanLatency: ['Mean latency', 'seconds'],
  outageShare: ['Time in outage', 'ratio'],
  sampleRate: ['Objects sampled', 'ratio'],
  leftOutOfSample: ['Rows outside the sample'],
  skipped: ['Rows skipped'],
};

const SPREADS: Record<string, [label: string, unit?: string]> = {
  requestSize: ['Request size', 'bytes'],
  objectSize: ['Object size', 'bytes'],
  requestRate: ['Requests a second'],
  trafficRate: ['Traffic', 'bit/s'],
  rate: ['Rate', 'bit/s'],
};

const STATISTICS = ['mean', 'min', 'p5', 'p50', 'p95', 'p99', 'max'];

interface Notes {
  readonly start?: string;
  readonly end?: string;
  readonly loggedStatuses?: Fields;
  readonly warnings?: string[];
  readonly badLines?: { file?: string; line: number; message: string }[];
  readonly topObjects?: { name: string; requests: number }[];
  readonly understood?: Fields;
  readonly skippedBy?: Fields;
  readonly layerRates?: number[];
  readonly renditionRates?: number[];
}

export function Profile({ trace }: { trace: Trace }): VNode {
  const { summary } = trace;
  const {
    start,
    end,
    warnings,
    badLines,
    topObjects,
    understood,
    skippedBy,
    layerRates,
    renditionRates,
    loggedStatuses,
  } = summary as Notes;
  const figures = [...new Set([...Object.keys(FIGURES), ...Object.keys(summary)])]
    .filter((name) => typeof summary[name] === 'number')
    .map((name): Pair => {
      const [label, unit] = FIGURES[name] ?? [inWords(name)];
      return [label, showNumber(summary[name] as number, unit)];
    });
  const reading = [
    ...(start ? [['first request', showTime(start)] as const] : []),
    ...(end ? [['last request', showTime(end)] as const] : []),
    ...flatten(understood ?? {}).map(([key, value]): Pair => [key, showValue(value)]),
    ...counts(skippedBy, (why) => `skipped: ${why}`),
    ...(badLines ?? []).map(({ file, line, message }): Pair => [
      `${file ?? ''} line ${line}`,
      message,
    ]),
  ];
  return (
    <>
      <Warnings warnings={warnings} />
      <Figures rows={figures} />
      <LruCurve summary={summary} />
      <Audience trace={trace} />
      <Spreads summary={summary} />
      <div class="grid">
        <Pairs
          title="Most requested"
          rows={topObjects?.map(({ name, requests }) => [name, showNumber(requests)])}
        />
        <Pairs title="What the cache logged" rows={counts(loggedStatuses, inWords)} />
        <Pairs title="Layers" rows={rates('Layer', layerRates)} />
        <Pairs title="Renditions" rows={rates('Rendition', renditionRates)} />
        <Pairs title="How it was read" rows={reading} />
      </div>
    </>
  );
}

function rates(noun: string, list: number[] = []): Pair[] {
  return list.map((rate, at) => [`${noun} ${at + 1}`, showNumber(rate, 'bit/s')]);
}

function counts(byName: Fields = {}, words: (name: string) => string): Pair[] {
  return Object.entries(byName).map(([name, rows]) => [words(name), showValue(rows, 'count')]);
}

function Spreads({ summary }: { summary: Fields }): VNode | null {
  const spreads = Object.entries(SPREADS).flatMap(([name, [label, unit = 'number']]) => {
    const values = summary[name];
    return isFields(values) ? { label, unit, values } : [];
  });
  if (spreads.length === 0) return null;
  const columns: Column<(typeof spreads)[number]>[] = STATISTICS.filter((name) =>
    spreads.some(({ values }) => name in values),
  ).map((name) => ({
    title: name,
    class: 'number',
    cell: ({ values, unit }) => showValue(values[name], unit),
  }));
  return (
    <section class="card">
      <Table
        label="Distributions"
        columns={[{ title: 'Distribution', cell: ({ label }) => label }, ...columns]}
        rows={spreads}
      />
    </section>
  );
}
