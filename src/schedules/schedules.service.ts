import { Injectable } from '@nestjs/common';
import type { Experiment } from '../experiments/experiment.types.js';
import { Database } from '../platform/database/database.js';
import { found } from '../platform/http/ids.js';
import { byId, newestFirst, toPage, type Page, type PageQuery } from '../platform/http/paging.js';
import { ScenariosService } from '../scenarios/scenarios.service.js';
import { Alarms } from './alarms.js';
import { nextTime } from './cron.js';
import { Firings } from './firings.js';
import type { Firing, NewSchedule, Schedule, ScheduleChange } from './schedule.types.js';

const omit = { teamId: true } as const;

@Injectable()
export class SchedulesService {
  constructor(
    private readonly database: Database,
    private readonly scenarios: ScenariosService,
    private readonly firings: Firings,
    private readonly alarms: Alarms,
  ) {}

  async create(teamId: string, fields: NewSchedule): Promise<Schedule> {
    const next = nextTime(fields);
    await this.scenarios.expect(teamId, fields.scenarioId);
    const data = { ...fields, teamId, nextRunAt: fields.paused ? null : next };
    const schedule = await this.database.schedule.create({ data, omit });
    await this.alarms.update();
    return schedule;
  }

  /** Changes the fields given. Resuming goes on from now, and makes up for nothing. */
  async update(teamId: string, id: string, change: ScheduleChange): Promise<Schedule> {
    const before = await this.get(teamId, id);
    const after = { ...before, ...change };
    if (change.scenarioId !== undefined) await this.scenarios.expect(teamId, change.scenarioId);
    const next = nextTime(after);
    const retimed = (['cron', 'timezone', 'paused'] as const).some(
      (key) => before[key] !== after[key],
    );
    const timing = retimed && { paused: after.paused, nextRunAt: after.paused ? null : next };
    const schedule = await this.database.schedule.update({
      where: { id },
      data: { ...change, ...timing },
      omit,
    });
    await this.alarms.update();
    return schedule;
  }

  async runNow(teamId: string, id: string): Promise<Experiment> {
    return this.firings.fireNow({ ...(await this.get(teamId, id)), teamId });
  }

  async list(teamId: string, page: PageQuery): Promise<Page<Schedule>> {
    return toPage(
      await this.database.schedule.findMany({ ...newestFirst({ teamId }, page), omit }),
      page,
      byId,
    );
  }

  get(teamId: string, id: string): Promise<Schedule> {
    return found('schedule', id, () =>
      this.database.schedule.findFirst({ where: { id, teamId }, omit }),
    );
  }

  async history(teamId: string, id: string, page: PageQuery): Promise<Page<Firing>> {
    await this.get(teamId, id);
    return toPage(
      await this.database.firing.findMany(newestFirst({ scheduleId: id }, page)),
      page,
      byId,
    );
  }

  /** Its experiments stay. */
  async delete(teamId: string, id: string): Promise<void> {
    await this.get(teamId, id);
    await this.database.schedule.deleteMany({ where: { id } });
    await this.alarms.update();
  }
}
