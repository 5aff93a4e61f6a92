import type { Experiment } from '../../experiments/experiment.types.js';
import type { Firing, Schedule } from '../../schedules/schedule.types.js';
import { printable } from '../output/table.js';
import { Client } from './client.js';
import type { JsonOption, ListOptions } from './listing.js';
import { idOf, print, printList, remove, utc } from './listing.js';
import { runStored } from './manage.js';
import type { SubmitOptions } from './submit.js';

/** The other options are fields of the schedule. */
interface ScheduleOptions extends JsonOption {
  readonly scenario?: string;
  readonly paused?: boolean;
}

const pathOf = async (word: string): Promise<string> =>
  `/v1/schedules/${await idOf('schedule', word)}`;

async function fieldsOf({ json, scenario, ...fields }: ScheduleOptions): Promise<object> {
  return { ...fields, scenarioId: scenario && (await idOf('scenario', scenario)) };
}

function report(schedule: Schedule, options: JsonOption): void {
  const state = schedule.paused ? 'is paused' : `fires next at ${utc(schedule.nextRunAt)} UTC`;
  console.error(`Schedule ${printable(schedule.name)} ${state}.`);
  print(schedule, options, schedule.id);
}

export function list(options: ListOptions): Promise<void> {
  return printList<Schedule>('/v1/schedules', options, {
    id: ({ id }) => id,
    cron: ({ cron }) => cron,
    timezone: ({ timezone }) => timezone,
    'next (UTC)': ({ nextRunAt }) => utc(nextRunAt) || 'paused',
    name: ({ name }) => name,
  });
}

export async function create(name: string, options: ScheduleOptions): Promise<void> {
  const fields = { name, ...(await fieldsOf(options)) };
  report(await new Client().post<Schedule>('/v1/schedules', fields), options);
}

export async function update(word: string, options: ScheduleOptions): Promise<void> {
  report(await new Client().patch<Schedule>(await pathOf(word), await fieldsOf(options)), options);
}

export function pause(word: string, options: JsonOption): Promise<void> {
  return update(word, { ...options, paused: true });
}

export function resume(word: string, options: JsonOption): Promise<void> {
  return update(word, { ...options, paused: false });
}

export async function run(word: string, options: SubmitOptions): Promise<void> {
  const path = await pathOf(word);
  const { scenarioId } = await new Client().get<Schedule>(path);
  await runStored(scenarioId, options, (client) => client.post<Experiment>(`${path}/run`));
}

export async function firings(word: string, options: ListOptions): Promise<void> {
  await printList<Firing>(`${await pathOf(word)}/firings`, options, {
    'fired (UTC)': ({ createdAt }) => utc(createdAt),
    outcome: ({ outcome }) => outcome,
    'experiment, or why none': ({ experimentId, reason }) => experimentId ?? reason ?? 'deleted',
  });
}

export async function destroy(word: string): Promise<void> {
  await remove('schedule', await idOf('schedule', word));
}
