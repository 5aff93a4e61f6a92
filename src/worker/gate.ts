const OPEN = 0;
const SHUT = 1;
const WAITED_AT = 2;

/** Where a thread waits between two runs while its team is over its share. Both sides see one. */
export class Gate {
  constructor(readonly state: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {}

  get isWaitedAt(): boolean {
    return Atomics.load(this.state, 0) === WAITED_AT;
  }

  open(): void {
    Atomics.store(this.state, 0, OPEN);
    Atomics.notify(this.state, 0);
  }

  shut(): void {
    Atomics.compareExchange(this.state, 0, OPEN, SHUT);
  }

  /** Blocks the calling thread while it is shut. */
  pass(): void {
    if (Atomics.compareExchange(this.state, 0, SHUT, WAITED_AT) === SHUT) {
      Atomics.wait(this.state, 0, WAITED_AT);
    }
  }
}
