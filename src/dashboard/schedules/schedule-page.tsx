import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { go } from '../address.js';
import { get, post, request, scenarioPath, schedulePath } from '../client/http.js';
import type { Scenario, Schedule } from '../client/types.js';
import { useAction, useLoad } from '../hooks.js';
import { DeleteButton } from '../parts/delete-button.js';
import { Heading } from '../parts/heading.js';
import { Waiting } from '../parts/notices.js';
import { useSession } from '../session.js';
import { Firings, useFirings } from './firings.js';
import { History } from './history.js';
import { ScheduleForm, type Timing } from './schedule-form.js';
import { nextOf, timingOf } from './timing.js';

export function SchedulePage({ id }: { id: string }): VNode {
  const { mayWrite } = useSession();
  const path = schedulePath(id);
  const [version, setVersion] = useState(0);
  const [isEditing, setEditing] = useState(false);
  const action = useAction();
  const firings = useFirings(id);
  const { value, error } = useLoad(async () => {
    const schedule = await get<Schedule>(path);
    return { schedule, scenario: await get<Scenario>(scenarioPath(schedule.scenarioId)) };
  }, [version, firings.value?.items[0]?.id]);
  if (!value) return <Waiting error={error} />;

  const { schedule, scenario } = value;
  const { name, paused } = schedule;
  const change = async (changes: Partial<Timing> & { paused?: boolean }): Promise<void> => {
    await request('PATCH', path, changes);
    setVersion(version + 1);
    setEditing(false);
  };
  const about = (
    <>
      {timingOf(schedule)} · {paused ? 'paused' : `next ${nextOf(schedule)}`} ·{' '}
      <a href={`#/scenarios/${scenario.id}`}>its scenario</a>
    </>
  );
  const finished = firings.value?.items.map(({ experiment }) => experiment?.finishedAt).join();
  return (
    <>
      <Heading title={name} about={about} error={action.error}>
        {mayWrite && (
          <>
            <button
              class="primary"
              onClick={() => action.run(() => post(`${path}/run`).finally(firings.reload))}
            >
              Run now
            </button>
            <button onClick={() => action.run(() => change({ paused: !paused }))}>
              {paused ? 'Resume' : 'Pause'}
            </button>
            <button aria-expanded={isEditing} onClick={() => setEditing(!isEditing)}>
              Edit
            </button>
          </>
        )}
        <DeleteButton
          {...{ path, action }}
          question={`Delete “${name}”? Its experiments stay.`}
          onDone={() => go('schedules')}
        />
      </Heading>
      {isEditing && <ScheduleForm title="Edit the schedule" start={schedule} onSave={change} />}
      <History id={id} scenario={scenario} version={finished} />
      <Firings list={firings} />
    </>
  );
}
