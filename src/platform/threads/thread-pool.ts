/** An idle thread is stopped after this long, which frees whatever it last worked on. */
const IDLE_MS = 60_000;

/** However many teams ask for their share, a pool grows to no more than this many times its size. */
const MAX_GROWTH = 4;

export interface Borrower {
  readonly teamId?: string;
  /** Aborting gives up the place in line. */
  readonly signal?: AbortSignal;
}

interface Team {
  held: number;
  readonly waiting: Set<() => void>;
}

/**
 * Lends out threads, fairly among teams. One team alone may have them all. Work that has begun
 * cannot be taken back, so a team that finds less than its share free gets extra threads, and the
 * others get no more until the pool is back to its size.
 */
export class ThreadPool<Pooled extends { stop(): void }> {
  private readonly idle: { thread: Pooled; timer: NodeJS.Timeout }[] = [];
  /** Those that hold a thread or wait for one, from the one that was served longest ago. */
  private readonly teams = new Map<string, Team>();
  private lent = 0;

  constructor(
    private readonly size: number,
    private readonly create: () => Pooled,
  ) {}

  async use<T>(
    work: (thread: Pooled) => Promise<T>,
    { teamId = '', signal }: Borrower = {},
  ): Promise<T> {
    signal?.throwIfAborted();
    const team = this.teams.get(teamId) ?? { held: 0, waiting: new Set() };
    this.teams.set(teamId, team);
    await this.turnOf(team, signal);
    const free = this.idle.pop();
    clearTimeout(free?.timer);
    const thread = free?.thread ?? this.create();
    try {
      return await work(thread);
    } finally {
      this.idle.push({ thread, timer: setTimeout(() => thread.stop(), IDLE_MS).unref() });
      team.held--;
      this.lent--;
      this.admit();
    }
  }

  private turnOf({ waiting }: Team, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        waiting.delete(begin);
        reject(signal?.reason);
        this.admit();
      };
      const begin = (): void => {
        waiting.delete(begin);
        signal?.removeEventListener('abort', leave);
        resolve();
      };
      signal?.addEventListener('abort', leave);
      waiting.add(begin);
      this.admit();
    });
  }

  private admit(): void {
    for (const [id, { held, waiting }] of this.teams) {
      if (held + waiting.size === 0) this.teams.delete(id);
    }
    const share = Math.max(1, Math.floor(this.size / this.teams.size));
    while (this.lent < this.size * MAX_GROWTH) {
      const [neediest] = [...this.teams]
        .filter(([, { waiting }]) => waiting.size > 0)
        .sort(([, a], [, b]) => a.held - b.held);
      if (!neediest) return;
      const [id, team] = neediest;
      if (this.lent >= this.size && team.held >= share) return;
      team.held++;
      this.lent++;
      this.teams.delete(id);
      this.teams.set(id, team);
      const [begin] = team.waiting;
      begin();
    }
  }
}
