import type { JsonObject } from '../../core/json.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { LayoutPlan } from '../../layouts/layout.js';
import { planLayout } from '../../layouts/registry.js';
import { mean } from '../../statistics/summary.js';
import { rankDescending } from '../../structures/order.js';
import type { RunOutput } from '../model.js';
import { coverage, expectedStorage, expectedTotals, lossChances } from './analytic.js';
import { createAudience, type Audience } from './audience.js';
import { cooperativeDelivery, standaloneDelivery } from './create-delivery.js';
import { guidance } from './guidance.js';
import { servingMetrics, type Metrics } from './metrics.js';
import type { ClusterParams } from './params.js';
import { simulate } from './simulate.js';
import { isStandalone } from './standalone.js';

const MAX_CLIPS_LISTED = 1000;

export function runCluster(
  params: ClusterParams,
  inputs: Inputs,
  random: Random,
): RunOutput<keyof Metrics> {
  const { layout, proxies, failedProxies } = params;
  const audience = createAudience(params, inputs, random);
  if (isStandalone(layout)) {
    return simulate(params, audience, standaloneDelivery(params, layout.policy), random);
  }

  const plan = planLayout(layout, audience.site);
  const lost = lossChances(plan, proxies, failedProxies);
  const { metrics, details, ...rest } =
    params.method === 'simulation'
      ? simulate(params, audience, cooperativeDelivery(params, plan), random)
      : {
          metrics: closedForms(params, audience, plan, lost),
          details: {},
          warnings: audience.warnings,
        };
  const { exact, bound, asymptoticBound } = coverage(audience.site, plan, lost, failedProxies);
  return {
    ...rest,
    metrics: {
      ...metrics,
      coverageProbability: mean(exact),
      coverageBound: mean(bound),
      asymptoticCoverageBound: mean(asymptoticBound),
    },
    details: {
      layout: { name: layout.name, ...plan.settings },
      guidance: guidance(audience),
      videos: describeClips(audience, plan, exact),
      ...details,
    },
  };
}

function closedForms(
  { failedProxies, latency }: ClusterParams,
  audience: Audience,
  plan: LayoutPlan,
  lost: Float64Array,
): Metrics {
  const totals = expectedTotals(audience, plan, lost, failedProxies);
  return {
    ...servingMetrics(totals, latency, audience.arrivalRate),
    ...expectedStorage(audience.site, plan, lost),
  };
}

/** The most popular clips, from the top. */
function describeClips(
  { site: { popularity, clipSizes, segments }, catalogue: { nameOf } }: Audience,
  { copies }: LayoutPlan,
  covered: Float64Array,
): JsonObject {
  const { starts } = segments;
  const clips = Array.from(rankDescending(popularity).subarray(0, MAX_CLIPS_LISTED));
  return {
    ...(nameOf && { name: clips.map(nameOf) }),
    popularity: clips.map((clip) => popularity[clip]),
    size: clips.map((clip) => clipSizes[clip]),
    meanCopies: clips.map((clip) => mean(copies.subarray(starts[clip], starts[clip + 1]))),
    coverageProbability: clips.map((clip) => covered[clip]),
  };
}
