import type { VNode } from 'preact';
import type { Trace } from '../client/types.js';
import { Definitions, type Pair } from '../parts/figures.js';
import { Warnings } from '../parts/notices.js';
import { useSession } from '../session.js';
import { isFields, showValue } from '../values.js';

const FIGURES = [
  ['titles', 'Titles', 'count'],
  ['liveTitles', 'Live titles', 'count'],
  ['viewings', 'Viewings', 'count'],
  ['arrivalRate', 'Viewings that start each second', 'number'],
  ['meanViewingTime', 'Mean viewing', 'seconds'],
  ['segmentLength', 'Segment length', 'seconds'],
  ['renditionRates', 'Renditions of the most watched title', 'bit/s'],
  ['byteShare', 'Share of the log’s bytes', 'ratio'],
  ['audioShare', 'Share that is separate audio', 'ratio'],
  ['fromFirstRequests', 'Leading requests that this was learned from', 'count'],
];

/** The titles and viewings that an HLS or DASH log reveals. */
export function Audience({ trace: { id, summary } }: { trace: Trace }): VNode | null {
  const { mayWrite } = useSession();
  const { audience } = summary;
  if (!isFields(audience)) return null;
  const rows = FIGURES.filter(([name]) => name in audience).map(([name, label, unit]): Pair => [
    label,
    [audience[name]]
      .flat()
      .map((value) => showValue(value, unit))
      .join(', '),
  ]);
  return (
    <section class="card">
      <div class="toolbar">
        <h2>Its audience</h2>
        {mayWrite && <a href={`#/new?audience=${id}`}>What if three times as many come?</a>}
      </div>
      <Warnings
        label="Doubts about its audience"
        warnings={audience.warnings as string[] | undefined}
      />
      <Definitions class="pairs columns" rows={rows} />
    </section>
  );
}
