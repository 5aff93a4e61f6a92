import { formatValue } from '../../../core/format.js';
import { LimitError } from '../../../core/input-error.js';
import { Link } from '../../../network/link.js';
import { StatisticalLink } from '../../../network/statistical-link.js';
import { sumUncached, type CachedLayers } from '../../../policies/layers/placement.js';
import type { StreamTable } from '../../../policies/layers/stream-table.js';
import { selectPercentile } from '../../../statistics/summary.js';
import { vbrOptions, type LayeredParams } from '../params.js';

/** Requests times the layers that each loss test sums over: a few minutes of a processor. */
const MAX_LOSS_TERMS = 1e9;

/** The link, as the streams see it under one placement. */
export interface OriginLink {
  fits(stream: number): boolean;
  fitsWhenIdle(stream: number): boolean;
  take(stream: number): void;
  release(stream: number): void;
}

export function originLink(
  table: StreamTable,
  placement: CachedLayers,
  params: LayeredParams,
  requests: number,
): OriginLink {
  const { videoOf, first } = table;
  const { originLink: capacity, trunkReservation: reservedShare } = params;
  // Section VI reserves the trunk for the enhancement layers of videos whose base is cached.
  const privileged = (stream: number): boolean => placement[videoOf[stream]] > 0;
  const over = <Load>(link: Carrier<Load>, loadOf: (stream: number) => Load): OriginLink => ({
    fits: (stream) => link.fits(loadOf(stream), privileged(stream)),
    fitsWhenIdle: (stream) => link.fitsWhenIdle(loadOf(stream), privileged(stream)),
    take: (stream) => link.take(loadOf(stream)),
    release: (stream) => link.release(loadOf(stream)),
  });

  const { admission, round, maxLoss } = vbrOptions(params);
  if (admission === 'effective-bandwidth') {
    const rates = sumUncached(table, placement, table.rates);
    return over(new Link(capacity, reservedShare), (stream) => rates[stream]);
  }
  checkLossTerms(table, capacity, requests);
  const blocks = Array.from(
    videoOf,
    (video, layer) => table.catalogue.encodingOf(video).layers[layer - first[video]].blocks,
  );
  return over(new StatisticalLink({ capacity, reservedShare, round, maxLoss }), (stream) =>
    blocks.slice(first[videoOf[stream]] + placement[videoOf[stream]], stream + 1),
  );
}

interface Carrier<Load> {
  fits(load: Load, privileged: boolean): boolean;
  fitsWhenIdle(load: Load, privileged: boolean): boolean;
  take(load: Load): void;
  release(load: Load): void;
}

function checkLossTerms({ meanRates }: StreamTable, capacity: number, requests: number): void {
  const carried = Math.min(meanRates.length, capacity / selectPercentile(meanRates.slice(), 0.5));
  if (requests * carried <= MAX_LOSS_TERMS) return;
  throw LimitError.at(
    'params.workload.requests',
    `must be at most ${formatValue(Math.floor(MAX_LOSS_TERMS / carried))} ` +
      'with admission by loss probability on a link of this size',
  );
}
