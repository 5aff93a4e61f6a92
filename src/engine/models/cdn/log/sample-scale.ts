import { isHit } from '../../../http/outcome.js';
import { SampledMisses } from '../../../workload/sampling.js';
import { UNSCALED, type Counted, type Scale } from '../scale.js';
import type { PlayedLog } from './play-log.js';

export const missedRows = (outcomes: Uint8Array): Uint8Array =>
  outcomes.map((outcome) => (isHit(outcome) ? 0 : 1));

/** What the rows marked 1 say of the whole log. Of its tiers, the first `depth` could have spared them. */
export function sampledMisses(played: PlayedLog, marks: Uint8Array, depth: number): SampledMisses {
  const storesAnything = played.tiers.slice(0, depth).some((tier) => tier.peakBytes > 0);
  return new SampledMisses(played.prepared.log, marks, played.window.firstRow, storesAnything);
}

/** The whole log's requests or bytes over the sample's: all, and those of the rows marked 1. */
export function factorsOf(
  played: PlayedLog,
  marks: Uint8Array,
  depth: number,
): Record<Counted, [all: number, marked: number]> {
  const { log, order } = played.prepared;
  const sample = sampledMisses(played, marks, depth);
  const factors = (counted: Counted): [number, number] => {
    let [all, marked] = [0, 0];
    for (let place = played.window.firstRow; place < marks.length; place++) {
      const row = order ? order[place] : place;
      const weight = counted === 'bytes' ? log.sizes[row] : 1;
      all += weight;
      marked += weight * marks[row];
    }
    const [wholeAll, wholeMarked] = sample.scaleUp(counted, all, marked);
    return [wholeAll / all, marked > 0 ? wholeMarked / marked : 1 / log.sampleRate];
  };
  return { requests: factors('requests'), bytes: factors('bytes') };
}

/** Misses at the edge, and at the origin, are each scaled as `replay` scales its own. */
export function scaleOf(played: PlayedLog): Scale {
  const { reachedOrigin } = played.meter;
  if (!reachedOrigin) return UNSCALED;
  const edge = factorsOf(played, missedRows(played.outcomes), 1);
  const origin = factorsOf(played, reachedOrigin, played.tiers.length);
  const of = (counted: Counted): Scale[Counted] => {
    return { all: edge[counted][0], missed: edge[counted][1], origin: origin[counted][1] };
  };
  const objects = 1 / played.prepared.log.sampleRate;
  return { requests: of('requests'), bytes: of('bytes'), objects };
}
