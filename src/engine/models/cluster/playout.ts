import type { Random } from '../../core/random.js';
import { LOCAL, ORIGIN, REMOTE } from '../../network/latency.js';
import type { Peers } from '../../network/peers.js';
import { Router } from '../../network/router.js';
import type { Meter } from '../../simulation/meter.js';
import { Scheduler, type Process } from '../../simulation/scheduler.js';
import { segmentCount } from '../../workload/segments.js';
import type { Viewers } from '../../workload/viewers.js';
import type { Audience } from './audience.js';
import { FROM_ORIGIN, NO_SOURCE, SegmentRequest, type Delivery } from './delivery.js';
import { SEGMENTS, STARTS, type Counter } from './metrics.js';

/** A viewer's fields lie side by side, so that a step in a large cluster waits for memory only once. */
const FIELDS = 5;
const [CLIP, HOME, SOURCE, NEXT_SEGMENT, END_SEGMENT] = [0, 1, 2, 3, 4];

export interface PlayoutParts {
  readonly audience: Audience;
  readonly delivery: Delivery;
  readonly peers: Peers;
  readonly meter: Meter<Counter>;
}

/** Each viewer asks for its next segment when the one before has played. An event is a viewer's row. */
export class Playout implements Process {
  /** What each proxy sent to measured viewers. */
  readonly servedBytes: Float64Array;
  warmupEvictions = 0;
  private readonly scheduler = new Scheduler();
  private readonly request = new SegmentRequest();
  private readonly viewers: Viewers;
  private readonly router: Router;
  /** The meter's counts, by source. */
  private readonly segments: Float64Array[];
  private readonly starts: Float64Array[];
  private readonly states: Int32Array;

  constructor(
    private readonly parts: PlayoutParts,
    random: Random,
  ) {
    const { audience, peers, meter } = parts;
    this.viewers = audience.viewers();
    this.router = new Router('client', peers, this.viewers.edges, random);
    this.servedBytes = new Float64Array(peers.count);
    this.segments = SEGMENTS.map((counter) => meter.counts[counter]);
    this.starts = STARTS.map((counter) => meter.counts[counter]);
    this.states = new Int32Array(FIELDS * audience.requests);
  }

  run(): this {
    this.scheduler.run(this.viewers.times, this);
    return this;
  }

  arrive(viewer: number, now: number): void {
    const { viewers, states } = this;
    const { starts, segmentSize } = this.parts.audience.site.segments;
    const at = FIELDS * viewer;
    const clip = (states[at + CLIP] = viewers.objects[viewer]);
    states[at + HOME] = this.router.firstChoice(viewer);
    states[at + SOURCE] = NO_SOURCE;
    states[at + NEXT_SEGMENT] = starts[clip];
    states[at + END_SEGMENT] = starts[clip] + segmentCount(viewers.extentOf(viewer), segmentSize);
    this.wake(viewer, now);
    if (viewer + 1 === viewers.window.firstRow)
      this.warmupEvictions = this.parts.delivery.evictions ?? 0;
  }

  wake(viewer: number, now: number): void {
    const { audience, delivery, peers } = this.parts;
    const { schedule, load } = peers;
    const { request, states } = this;
    const at = FIELDS * viewer;
    // A failure cuts no segment here, so it need only be known by the time of the next request.
    if (schedule.nextTime <= now) schedule.advance(now, delivery);
    const previous = states[at + SOURCE];
    if (previous >= 0) load.close(previous);
    const segment = states[at + NEXT_SEGMENT]++;
    if (segment === states[at + END_SEGMENT]) return;

    const clip = states[at + CLIP];
    const { starts, sizes, segmentSize } = audience.site.segments;
    // Only a clip's last segment differs, and the table of them all outgrows the processor's cache.
    const bytes = segment + 1 < starts[clip + 1] ? segmentSize : sizes[segment];
    const isHomeless = !schedule.isUp(states[at + HOME]);
    const isOutage = schedule.live.length === 0;
    if (isHomeless && !isOutage) states[at + HOME] = this.router.choose(clip);
    request.viewer = viewer;
    request.segment = segment;
    request.time = now;
    request.home = states[at + HOME];
    request.previous = isHomeless ? NO_SOURCE : previous;
    if (isOutage) request.answer(FROM_ORIGIN, false, bytes);
    else delivery.serve(request);

    const { source } = request;
    this.record(bytes, previous === NO_SOURCE, source !== previous || (isHomeless && !isOutage));
    if (source >= 0) load.open(source);
    states[at + SOURCE] = source;
    this.scheduler.at(now + audience.catalogue.secondsOf(clip, bytes), viewer);
  }

  private record(bytes: number, isFirst: boolean, hasSwitched: boolean): void {
    const { meter } = this.parts;
    const { counts } = meter;
    const { viewer, source, home, hit, originBytes, time } = this.request;
    const found = hit ? (source === home ? LOCAL : REMOTE) : ORIGIN;
    const slot = meter.slotOf(viewer, time);
    this.segments[found][slot]++;
    counts.bytes[slot] += bytes;
    if (hit) counts.hitBytes[slot] += bytes;
    else counts.originBytes[slot] += originBytes;
    if (source >= 0 && source !== home) counts.peerBytes[slot] += bytes;
    if (source >= 0 && meter.isMeasured(viewer)) this.servedBytes[source] += bytes;
    if (isFirst) this.starts[found][slot]++;
    else if (hasSwitched)
      (found === LOCAL ? counts.toLocalSwitches : counts.toRemoteSwitches)[slot]++;
  }
}
