import type { Analysis } from '../../policies/layers/analysis.js';
import { sumUncached } from '../../policies/layers/placement.js';
import { share, sum } from '../../statistics/summary.js';
import type { Offering, Outcome } from './outcome.js';
import type { LayeredParams } from './params.js';

export function analyticOutcome(
  { table, placement, arrivalRate }: Offering,
  analysis: Analysis,
  { originLink, negotiation }: LayeredParams,
): Outcome {
  const { popularity, lengths, videoOf } = table;
  const earned = analysis.solve(placement);
  const blocked = popularity.map((weight, stream) => weight * analysis.blocking[stream]);
  const settled = new Float64Array(table.streamCount);
  analysis.eachSettlement('printed', (wanted, _, chance) => {
    settled[wanted] += popularity[wanted] * chance;
  });
  // Little's law, over first choices: section IV leaves negotiated streams off the link.
  const traffic = sumUncached(table, placement, table.meanRates).map(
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
