import { formatValue } from '../../../core/format.js';
import { LimitError } from '../../../core/input-error.js';
import { BITS_PER_BYTE } from '../../../core/quantity.js';
import { SizeDistribution } from '../../../statistics/size-distribution.js';
import { percentile } from '../../../statistics/summary.js';
import { Link } from '../../../network/link.js';
import { StatisticalLink } from '../../../network/statistical-link.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { vbrOptions, type LayeredParams } from '../params.js';
import { sumUncached, type Placement } from '../placement/placement.js';

/** Requests times the layers that each loss test sums over: a few minutes of a processor. */
const MAX_LOSS_TERMS = 1e9;

/** The link, as the catalogue's streams see it under one placement. */
export interface OriginLink {
  fits(stream: number): boolean;
  fitsWhenIdle(stream: number): boolean;
  take(stream: number): void;
  release(stream: number): void;
}

export function originLink(
  catalogue: Catalogue,
  placement: Placement,
  params: LayeredParams,
  requests: number,
): OriginLink {
  const { videoOf, first } = catalogue;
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
    const rates = sumUncached(catalogue, placement, catalogue.rates);
    return over(new Link(capacity, reservedShare), (stream) => rates[stream]);
  }
  checkLossTerms(catalogue, capacity, requests);
  const blocks = layerBlocks(catalogue, round);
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

function layerBlocks({ rates, blocks }: Catalogue, round: number): SizeDistribution[] {
  const constant = SizeDistribution.of([round / BITS_PER_BYTE]);
  return Array.from(rates, (rate, layer) => blocks.get(layer) ?? constant.scaled(rate));
}

function checkLossTerms({ meanRates }: Catalogue, capacity: number, requests: number): void {
  const carried = Math.min(meanRates.length, capacity / percentile(meanRates.toSorted(), 0.5));
  if (requests * carried <= MAX_LOSS_TERMS) return;
  throw LimitError.at(
    'params.workload.requests',
    `must be at most ${formatValue(Math.floor(MAX_LOSS_TERMS / carried))} ` +
      'with admission by loss probability on a link of this size',
  );
}
