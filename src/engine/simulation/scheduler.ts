import { Timeline } from '../structures/timeline.js';

/** What a model does as time passes. */
export interface Process {
  /** A viewer arrives, by its row. */
  arrive(row: number, now: number): void;
  /** An event that was given to `Scheduler.at` is due. */
  wake(event: number, now: number): void;
}

/** Something that keeps its own times, such as a schedule of failures. */
export interface Alarm {
  /** Infinity while nothing is to come. */
  readonly nextTime: number;
  ring(now: number): void;
}

export interface Clock {
  /** Seconds since the first request. */
  readonly now: number;
}

/** The event loop. At equal times events go first, then alarms in their order, then arrivals. */
export class Scheduler implements Clock {
  now = 0;
  private readonly timeline = new Timeline();

  /** `event` is a whole number whose meaning the process chooses. */
  at(time: number, event: number): void {
    this.timeline.push(time, event);
  }

  /** Lets a viewer arrive at each of `times`, and goes on until nothing is left to happen. */
  run(times: ArrayLike<number>, process: Process, alarms: readonly Alarm[] = []): void {
    for (let row = 0; row < times.length; row++) {
      this.advanceTo(times[row], process, alarms);
      process.arrive(row, (this.now = times[row]));
    }
    this.advanceTo(Number.MAX_VALUE, process, alarms);
  }

  private advanceTo(end: number, process: Process, alarms: readonly Alarm[]): void {
    const { timeline } = this;
    for (;;) {
      let time = timeline.nextTime;
      let due: Alarm | undefined;
      for (let i = 0; i < alarms.length; i++) {
        if (alarms[i].nextTime < time) time = (due = alarms[i]).nextTime;
      }
      if (time > end) return;
      this.now = time;
      if (due) due.ring(time);
      else process.wake(timeline.pop(), time);
    }
  }
}
