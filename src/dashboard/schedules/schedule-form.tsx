import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Schedule } from '../client/types.js';
import { useAction } from '../hooks.js';
import { faultsOf, Picker, TextField } from '../parts/field.js';
import { ErrorNotice } from '../parts/notices.js';
import { cronInWords } from './timing.js';

export type Timing = Pick<Schedule, 'name' | 'cron' | 'timezone' | 'overlap'>;

const OVERLAPS: Record<string, string> = {
  skip: 'Skip this firing',
  allow: 'Run both',
  replace: 'Cancel the earlier one',
};

interface Props {
  readonly title: string;
  readonly start?: Timing;
  /** The name to use where none is typed. */
  readonly usualName?: string;
  readonly onSave: (timing: Timing) => Promise<unknown>;
  /** The fields that say what it runs. */
  readonly children?: ComponentChildren;
}

export function ScheduleForm({ title, start, usualName = '', onSave, children }: Props): VNode {
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const { name = '', cron = '0 6 * * *', timezone = here, overlap = 'skip' } = start ?? {};
  const [timing, setTiming] = useState({ name, cron, timezone, overlap });
  const { busy, error, run } = useAction();
  const faults = faultsOf(error, Object.keys(timing));
  const field = (key: keyof Timing) => ({ value: timing[key], errors: faults.get(key) });
  const set = (key: keyof Timing) => (text: string) => setTiming({ ...timing, [key]: text });
  const save = (event: Event): void => {
    event.preventDefault();
    run(() => onSave({ ...timing, name: timing.name.trim() || usualName }));
  };
  const words = cronInWords(timing.cron);
  return (
    <form class="card" onSubmit={save}>
      <h2>{title}</h2>
      <div class="grid">
        {children}
        <TextField label="Name" placeholder={usualName} {...field('name')} onText={set('name')} />
        <TextField
          label="When"
          hint={`${words === timing.cron ? '' : `${words}. `}In cron: minute, hour, day, month, weekday.`}
          {...field('cron')}
          onText={set('cron')}
        />
        <TextField label="Time zone" list="zones" {...field('timezone')} onText={set('timezone')} />
        <Picker
          label="If the last one still runs"
          options={Object.keys(OVERLAPS)}
          words={(rule) => OVERLAPS[rule]}
          {...field('overlap')}
          onPick={set('overlap')}
        />
      </div>
      <datalist id="zones">
        {['UTC', ...Intl.supportedValuesOf('timeZone')].map((zone) => (
          <option value={zone} />
        ))}
      </datalist>
      <ErrorNotice error={faults.get('')?.join('\n')} />
      <div class="actions">
        <button class="primary" aria-disabled={busy}>
          Save
        </button>
      </div>
    </form>
  );
}
