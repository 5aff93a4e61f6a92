import { share, sum } from '../../statistics/summary.js';
import type { Analysis } from './analysis.js';
import type { Demand } from './catalogue/demand.js';
import type { Outcome } from './outcome.js';
import type { LayeredParams } from './params.js';
import { sumUncached, type Placement } from './placement/placement.js';

export function analyticOutcome(
  analysis: Analysis,
  placement: Placement,
  { catalogue, arrivalRate }: Demand,
  { originLink, negotiation }: LayeredParams,
): Outcome {
  const { popularity, lengths, videoOf } = catalogue;
  const earned = analysis.solve(placement);
  const blocked = popularity.map((weight, stream) => weight * analysis.blocking[stream]);
  const settled = new Float64Array(catalogue.streamCount);
  analysis.eachSettlement('printed', (wanted, _, chance) => {
    settled[wanted] += popularity[wanted] * chance;
  });
  // Little's law, over first choices: section IV leaves negotiated streams off the link.
  const traffic = sumUncached(catalogue, placement, catalogue.meanRates).map(
    (rate, stream) =>
      arrivalRate * (popularity[stream] - blocked[stream]) * lengths[videoOf[stream]] * rate,
  );
  const baseline = analysis.firstChoiceRevenue();
  return {
    asked: popularity,
    lost: blocked.map((weight, stream) => Math.max(0, weight - settled[stream])),
    earned,
    metrics: {
      originLinkUtilisation: Math.min(1, share(sum(traffic), originLink)),
      ...(negotiation && {
        negotiationGain: share(analysis.negotiatedRevenue('printed'), baseline),
        correctedNegotiationGain: share(analysis.negotiatedRevenue('corrected'), baseline),
        negotiatedRatio: sum(settled),
      }),
    },
    details: { bandwidthUnit: analysis.grid.unit, rounded: !analysis.grid.exact },
  };
}
