import type { VNode } from 'preact';
import { Chart } from '../charts/chart.js';
import { lineSpec } from '../charts/line-spec.js';
import type { Fields } from '../client/types.js';
import { showNumber } from '../values.js';

interface Known {
  readonly lruCurve?: { cacheSize: number; hitRatio: number; byteHitRatio: number }[];
  readonly loggedHitRatio?: number;
}

/** What one LRU cache of each size would have done with a log. */
export function LruCurve({ summary }: { summary: Fields }): VNode | null {
  const { lruCurve = [], loggedHitRatio } = summary as Known;
  if (lruCurve.length < 2) return null;
  const marks = lruCurve.flatMap(({ cacheSize: x, hitRatio, byteHitRatio }) => [
    { x, y: hitRatio, series: 'Of requests' },
    { x, y: byteHitRatio, series: 'Of bytes' },
  ]);
  const isLogged = loggedHitRatio !== undefined;
  const spec = lineSpec({
    x: { title: 'Cache size', unit: 'bytes', log: true },
    y: { title: 'Hit ratio', unit: 'ratio', zero: true },
    marks,
    level: loggedHitRatio,
    height: 240,
    notes: [
      'One LRU cache that starts empty, and in which nothing expires.',
      ...(isLogged
        ? [
            `Dashed: the ${showNumber(loggedHitRatio, 'ratio')} of requests that the log shows as hits.`,
          ]
        : []),
    ],
  });
  return (
    <section class="card">
      <h2>Hits by cache size</h2>
      <Chart label="hits by cache size" spec={spec} />
    </section>
  );
}
