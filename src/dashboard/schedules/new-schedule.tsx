import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { go, useView } from '../address.js';
import { readGoals, writeGoals } from '../advice/goals.js';
import { GoalField, requestOf } from '../advice/request.js';
import { getAll, post, request, scenarioPath } from '../client/http.js';
import { ADVICE, type Scenario, type Schedule, type Trace } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { Picker } from '../parts/field.js';
import { Waiting } from '../parts/notices.js';
import { ScheduleForm, type Timing } from './schedule-form.js';

type Start = Awaited<ReturnType<typeof requestOf>>;

/** `?scenario=` starts from a stored scenario, and `?advice=` from what an advice was asked. */
export function NewSchedule(): VNode {
  const { scenario, advice } = useView();
  const { value, error } = useLoad(
    () =>
      Promise.all([
        getAll<Scenario>('v1/scenarios'),
        getAll<Trace>('v1/traces'),
        advice ? requestOf(advice) : undefined,
      ]),
    [],
  );
  if (!value) return <Waiting error={error} />;
  const [scenarios, traces, start] = value;
  const logs = new Set(traces.filter(({ kind }) => kind === 'requests').map(({ name }) => name));
  if (logs.size + scenarios.length === 0) {
    return <p class="notice">A schedule needs a log to advise on, or a saved scenario.</p>;
  }
  return <Form {...{ scenarios, start }} logs={[...logs]} scenarioId={scenario} />;
}

function Form(props: {
  scenarios: Scenario[];
  logs: string[];
  scenarioId?: string;
  start?: Start;
}): VNode {
  const { scenarios, logs, start } = props;
  const options = [...(logs.length > 0 ? [ADVICE] : []), ...scenarios.map(({ id }) => id)];
  const [runs, setRuns] = useState(props.scenarioId ?? options[0]);
  const [trace, setTrace] = useState(start?.trace.name ?? logs[0]);
  const [goals, setGoals] = useState(writeGoals(start?.params.goals));
  const nameOf = (id: string): string | undefined => scenarios.find((at) => at.id === id)?.name;

  const save = async (timing: Timing): Promise<void> => {
    const create = async (scenarioId: string): Promise<void> =>
      go(`schedules/${(await post<Schedule>('v1/schedules', { ...timing, scenarioId })).id}`);
    if (runs !== ADVICE) return create(runs);
    const params = { ...start?.params, trace, goals: readGoals(goals) };
    const { id } = await post<Scenario>('v1/scenarios', {
      name: timing.name,
      model: ADVICE,
      params,
    });
    await create(id).catch(async (error: unknown) => {
      await request('DELETE', scenarioPath(id));
      throw error;
    });
  };
  return (
    <ScheduleForm
      title="New schedule"
      usualName={nameOf(runs) ?? `Advice on ${trace}`.slice(0, 200)}
      onSave={save}
    >
      <Picker
        label="Runs"
        options={options}
        words={(id) => nameOf(id) ?? 'Advice on the newest log of a name'}
        value={runs}
        onPick={setRuns}
      />
      {runs === ADVICE && (
        <>
          <Picker
            label="Log"
            hint="Upload each night’s log under this name."
            options={logs}
            value={trace}
            onPick={setTrace}
          />
          <GoalField value={goals} onText={setGoals} />
        </>
      )}
    </ScheduleForm>
  );
}
