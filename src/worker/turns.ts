import { Gate } from './gate.js';

/** A batch is cut to take far less, so one that has run this long is a single long task. */
const LONG_MS = 2000;

/** One batch's use of a thread. */
export class Turn {
  readonly gate = new Gate();
  readonly beganAt = performance.now();
  private clock = { seconds: 0, at: this.beganAt, speed: 1 };

  constructor(readonly teamId: string) {}

  /** The time that it has had, which leaves out what it gave up to other teams. */
  get seconds(): number {
    const { seconds, at, speed } = this.clock;
    return seconds + (speed * (performance.now() - at)) / 1000;
  }

  /** `speed` is the part of a thread that it gets from now on. */
  setSpeed(speed: number): void {
    this.clock = { seconds: this.seconds, at: performance.now(), speed };
  }
}

/**
 * Divides a worker's threads equally among the teams that want them, and loses no work doing so.
 * A team below its share is let in on extra threads. The newest batches of a team above it wait at
 * the end of their current run; until then the system divides the cores among them all.
 */
export class Turns {
  /** From the oldest. */
  private readonly turns = new Set<Turn>();

  constructor(private readonly threads: number) {}

  begin(teamId: string): Turn {
    const turn = new Turn(teamId);
    this.turns.add(turn);
    this.balance();
    return turn;
  }

  /** Its thread is given to another only at the next `balance`, as its team may be right back. */
  end(turn: Turn): void {
    this.turns.delete(turn);
  }

  /** Every team's first batch runs, then every team's second, for as long as there are threads. */
  balance(): void {
    const seen = new Map<string, number>();
    const ranked = [...this.turns].map((turn) => {
      const rank = seen.get(turn.teamId) ?? 0;
      seen.set(turn.teamId, rank + 1);
      return { gate: turn.gate, rank };
    });
    ranked.sort((a, b) => a.rank - b.rank);
    ranked.forEach(({ gate, rank }, place) =>
      rank === 0 || place < this.threads ? gate.open() : gate.shut(),
    );
    const speed = Math.min(1, this.threads / ranked.filter(({ gate }) => !gate.isWaitedAt).length);
    for (const turn of this.turns) turn.setSpeed(turn.gate.isWaitedAt ? 0 : speed);
  }

  /** The teams whose long tasks keep others waiting; none while a thread is free. */
  blockers(): string[] {
    if (this.turns.size < this.threads) return [];
    const long = [...this.turns].filter(({ beganAt }) => performance.now() - beganAt > LONG_MS);
    return long.map(({ teamId }) => teamId);
  }

  /** Whether one more batch of this team would run, and not wait. */
  isBelowShare(teamId: string): boolean {
    const held = new Map<string, number>();
    for (const turn of this.turns) held.set(turn.teamId, (held.get(turn.teamId) ?? 0) + 1);
    const own = held.get(teamId) ?? 0;
    const ahead = [...held.values()].reduce((sum, count) => sum + Math.min(count, own + 1), 0);
    return own === 0 || ahead < this.threads;
  }
}
