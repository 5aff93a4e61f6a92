import { Injectable } from '@nestjs/common';
import { Database, type Prisma } from '../platform/database/database.js';
import { Log } from '../platform/log.js';
import { Queues } from '../platform/queue/queues.js';
import { repeat, type Stop } from '../platform/repeat.js';
import { Settings } from '../platform/settings.js';
import { Firings } from './firings.js';

const FIRINGS_AT_ONCE = 2;

/** A firing this late is taken to have lost its job. */
const OVERDUE_MS = 3000;

/** Keeps a BullMQ job scheduler for each active schedule, and answers their jobs. */
@Injectable()
export class Alarms {
  private readonly inLine = new Set<string>();
  /** The end of each team's line of firings. */
  private readonly lines = new Map<string, Promise<void>>();

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
    private readonly database: Database,
    private readonly queues: Queues,
    private readonly firings: Firings,
  ) {}

  start(): Stop {
    const stops = [
      this.queues.consume('schedules', FIRINGS_AT_ONCE, (id) => this.fire({ id })),
      repeat(this.log, 'repair the schedules', this.settings.repairIntervalMs, async () => {
        await this.fire({ nextRunAt: { lt: new Date(Date.now() - OVERDUE_MS) } });
        await this.mirror();
      }),
    ];
    return async () => {
      await Promise.all(stops.map((stop) => stop()));
      await Promise.all(this.lines.values());
    };
  }

  /** Call after a schedule changes. It does not fail: the periodic repair makes up for a miss. */
  async update(): Promise<void> {
    await this.mirror().catch(({ message }: Error) =>
      this.log.warn('could not update the job schedulers yet', { cause: message }),
    );
  }

  private async mirror(): Promise<void> {
    const spare = new Map((await this.queues.alarms()).map((alarm) => [alarm.id, alarm]));
    for (const schedule of await this.database.schedule.findMany({ where: { paused: false } })) {
      const { cron, timezone } = spare.get(schedule.id) ?? {};
      if (cron !== schedule.cron || timezone !== schedule.timezone)
        await this.queues.setAlarm(schedule);
      spare.delete(schedule.id);
    }
    for (const id of spare.keys()) await this.queues.removeAlarm(id);
  }

  /** Each team's firings wait in a line of their own, so that a slow check holds up no other team. */
  private async fire(where: Prisma.ScheduleWhereInput): Promise<void> {
    for (const { id, teamId } of await this.database.schedule.findMany({ where })) {
      if (this.inLine.has(id)) continue;
      this.inLine.add(id);
      const end: Promise<void> = Promise.resolve(this.lines.get(teamId))
        .then(() => this.inLine.delete(id))
        .then(() => this.firings.fireIfDue(id))
        .catch((error) => this.log.error('a firing failed', error))
        .finally(() => this.lines.get(teamId) === end && this.lines.delete(teamId));
      this.lines.set(teamId, end);
    }
  }
}
