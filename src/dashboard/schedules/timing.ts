import type { Schedule } from '../client/types.js';
import { showTime } from '../values.js';

const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

/** The commonest cron expressions in words, and any other as it is. */
export function cronInWords(cron: string): string {
  const [, minute, hour, day] =
    /^([0-5]?\d) +(\*|\d\d?) +\* +\* +([*0-7])$/.exec(cron.trim()) ?? [];
  if (minute === undefined || (hour === '*' && day !== '*')) return cron;
  if (hour === '*') return `Every hour at :${minute.padStart(2, '0')}`;
  const time = [hour, minute].map((part) => part.padStart(2, '0')).join(':');
  return `Every ${day === '*' ? 'day' : DAYS[Number(day) % 7]} at ${time}`;
}

export const timingOf = ({ cron, timezone }: Schedule): string =>
  `${cronInWords(cron)}, ${timezone}`;

export const nextOf = ({ nextRunAt }: Schedule): string =>
  nextRunAt ? showTime(nextRunAt) : 'paused';
