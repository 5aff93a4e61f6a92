/** Future events in order of time. An event is a number whose meaning the caller chooses. */
export class EventQueue {
  private times = new Float64Array(64);
  private events = new Float64Array(64);
  private count = 0;
  private readonly tiesByEvent: boolean;

  /** Events of equal time come in no promised order, or with `tiesByEvent` the least first. */
  constructor({ tiesByEvent = false } = {}) {
    this.tiesByEvent = tiesByEvent;
  }

  get size(): number {
    return this.count;
  }

  /** When the next event is due; Infinity if there is none. */
  get nextTime(): number {
    return this.count === 0 ? Infinity : this.times[0];
  }

  /** The next event, which stays. The queue must not be empty. */
  get next(): number {
    return this.events[0];
  }

  push(time: number, event: number): void {
    if (this.count === this.times.length) this.grow();
    const { times, events } = this;
    let slot = this.count++;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (times[parent] < time) break;
      if (times[parent] === time && !(this.tiesByEvent && event < events[parent])) break;
      times[slot] = times[parent];
      events[slot] = events[parent];
      slot = parent;
    }
    times[slot] = time;
    events[slot] = event;
  }

  /** Takes the next event. The queue must not be empty. */
  pop(): number {
    const { times, events, tiesByEvent } = this;
    const next = events[0];
    const last = --this.count;
    const time = times[last];
    const event = events[last];
    let slot = 0;
    for (let child = 1; child < last; child = 2 * slot + 1) {
      if (child + 1 < last) {
        const left = times[child];
        const right = times[child + 1];
        // Arithmetic in place of a branch, which the processor could not predict.
        if (left !== right) child += Number(right < left);
        else if (tiesByEvent && events[child + 1] < events[child]) child++;
      }
      if (times[child] > time) break;
      if (times[child] === time && !(tiesByEvent && events[child] < event)) break;
      times[slot] = times[child];
      events[slot] = events[child];
      slot = child;
    }
    times[slot] = time;
    events[slot] = event;
    return next;
  }

  private grow(): void {
    const { times, events } = this;
    this.times = new Float64Array(2 * times.length);
    this.events = new Float64Array(2 * events.length);
    this.times.set(times);
    this.events.set(events);
  }
}
