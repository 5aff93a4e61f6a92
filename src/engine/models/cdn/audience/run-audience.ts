import { formatValue } from '../../../core/format.js';
import { InputError, LimitError } from '../../../core/input-error.js';
import { mixBits, type Random } from '../../../core/random.js';
import type { Inputs } from '../../../core/trace-ref.js';
import { drawPaths } from '../../../network/paths.js';
import { Titles } from '../../../players/titles.js';
import { SteadyPath, TracedPath, type ViewerPath } from '../../../players/viewer-path.js';
import { largest, sum } from '../../../statistics/summary.js';
import { Agenda } from '../../../structures/agenda.js';
import type { RunOutput } from '../../model.js';
import { CdnMeter, TrafficMeter } from '../meter.js';
import type { CdnMetric } from '../metrics.js';
import { buildTiers, clientNumber, withEnoughRoom } from '../network.js';
import { OriginContent } from '../origin-content.js';
import type { CdnSetup } from '../params.js';
import { report } from '../report.js';
import { overfilled } from '../tier-rows.js';
import { planTiers } from '../tier-settings.js';
import { checkLivePlaylists, SegmentedTitles } from './audience-content.js';
import { crowdOf, type Crowd } from './crowd.js';
import { Experience } from './experience.js';
import { House, Meters } from './house.js';
import { bufferFault, type AudienceParams } from './params.js';

const MAX_SEGMENT_REQUESTS = 1e9;

/** A run on an `audience`, whose requests depend on how the earlier ones fared. */
export function runAudience(
  setup: CdnSetup,
  audience: AudienceParams,
  inputs: Inputs,
  random: Random,
): RunOutput<CdnMetric> {
  const crowd = crowdOf(audience, setup.warmup, inputs, random);
  checkCrowd(crowd, audience);
  const { ladders, viewers, segments, loggedEdges } = crowd;
  const { window } = viewers;
  const times = Float64Array.from(viewers.times);
  const seconds = times.map((_, row) => viewers.secondsOf(row));
  const titles = new Titles(ladders, audience.player.liveSegments, window.end);
  const [edge, ...inner] = planTiers(setup, { loggedEdges, scaleCapacity: (size) => size });

  const { played, house, experience } = withEnoughRoom((slack) => {
    const agenda = new Agenda();
    const content = new OriginContent(setup.origin, titles, new SegmentedTitles(titles, agenda));
    checkLivePlaylists(titles, content);
    const plan = {
      // The players cross the edge's links themselves, since they watch a transfer as it goes.
      tiers: [{ ...edge, accessLink: undefined }, ...inner],
      world: { content, random, copiesDown: setup.copy === 'down', clockPhase: 0, sampleRate: 1 },
      fetchTime: setup.origin.fetchTime ?? crowd.missTime ?? 0,
      originLink: setup.originLink,
      requests: sum(segments),
    };
    const untilAllLeave = { start: window.start, end: window.end + largest(seconds) };
    const meters = new Meters(
      new CdnMeter(agenda, untilAllLeave, setup.billingInterval),
      new TrafficMeter(agenda, window, setup.billingInterval),
    );
    const tiers = buildTiers(plan, agenda, meters, slack);
    const experience = new Experience(viewers, audience.qoe, titles.lead);
    const house = new House(titles, audience.player, tiers[0], edge.accessLink, meters, experience);
    const pathOf = pathsOf(audience, times, inputs, random);
    const edges = edge.caches > loggedEdges ? undefined : viewers.edges;
    times.forEach((arrival, row) => {
      agenda.now = arrival;
      agenda.catchUp();
      house.admit({
        row,
        arrival,
        title: viewers.objects[row],
        start: crowd.starts?.[row] ?? 0,
        seconds: seconds[row],
        segments: segments[row],
        client: clientNumber(mixBits(row + 1) >>> 3, edges?.[row] ?? 0, edge.caches),
        isMeasured: experience.meter.isMeasured(row),
        path: pathOf(row),
      });
    });
    agenda.drain();
    return { played: { ...meters, tiers }, house, experience };
  });

  const { metrics, details } = report(setup, played);
  return {
    metrics: { ...metrics, ...experience.metrics() },
    details: { ...details, viewing: house.viewing },
    warnings: [...crowd.warnings, ...overfilled(details.tiers)],
  };
}

function checkCrowd({ ladders, segments }: Crowd, { player }: AudienceParams): void {
  const fault = bufferFault(player.maxBuffer, largest(ladders.map((one) => one.segmentLength)));
  if (fault) throw InputError.at('params.audience.player.maxBuffer', fault);
  if (sum(segments) <= MAX_SEGMENT_REQUESTS) return;
  const message = `would ask for more than ${formatValue(MAX_SEGMENT_REQUESTS)} segments`;
  throw LimitError.at('params.audience', message);
}

/** Each viewer's own path. Ask for them in order. */
function pathsOf(
  audience: AudienceParams,
  arrivals: Float64Array,
  inputs: Inputs,
  random: Random,
): (row: number) => ViewerPath {
  const { bandwidth, bandwidthOffset, latency, variability = 0 } = audience;
  const options = { videoCount: arrivals.length, bandwidth, field: 'params.audience.bandwidth' };
  const { means, curves, roundTripTimes } = drawPaths(options, inputs, random);
  const [offsets, factors] = [random.stream('offsets'), random.stream('variability')];
  return (row) => {
    const [curve, wait] = [curves[row], latency ?? roundTripTimes[row]];
    if (!curve)
      return new SteadyPath(
        means[row],
        wait,
        variability,
        variability ? factors.stream(row) : factors,
      );
    const offset = bandwidthOffset ?? offsets.between(0, curve.period);
    return new TracedPath(curve, (offset % curve.period) - arrivals[row], wait);
  };
}
