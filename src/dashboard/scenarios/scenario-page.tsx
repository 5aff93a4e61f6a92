import type { VNode } from 'preact';
import { scenarioYaml } from '../../reference/scenario-yaml.js';
import { changeView, go, useView } from '../address.js';
import { get, post, scenarioPath } from '../client/http.js';
import type { Experiment, Scenario } from '../client/types.js';
import { ExperimentList } from '../experiments/experiment-list.js';
import { pageOf } from '../experiments/status.js';
import { useAction, useLoad } from '../hooks.js';
import { Copyable } from '../parts/copyable.js';
import { DeleteButton } from '../parts/delete-button.js';
import { Picker } from '../parts/field.js';
import { Heading } from '../parts/heading.js';
import { Waiting } from '../parts/notices.js';
import { useSession } from '../session.js';
import { showTime } from '../values.js';
import { documentOf } from './document.js';

export function ScenarioPage({ id }: { id: string }): VNode {
  const { mayWrite } = useSession();
  const path = scenarioPath(id);
  const wanted = useView().revision;
  const { value, error } = useLoad(async () => {
    const latest = await get<Scenario>(path);
    return [latest, wanted ? await get<Scenario>(`${path}/revisions/${Number(wanted)}`) : latest];
  }, [wanted]);
  const action = useAction();
  if (!value) return <Waiting error={error} />;

  const [latest, shown] = value;
  const { name, description, model, revision, updatedAt } = shown;
  const submit = async (): Promise<void> =>
    go(pageOf(await post<Experiment>('v1/experiments', { scenarioId: id, revision })));
  const revisions = Array.from({ length: latest.revision }, (_, i) => String(latest.revision - i));
  return (
    <>
      <Heading
        title={name}
        description={description}
        about={`${model} · revision ${revision} · ${showTime(updatedAt)}`}
        error={action.error}
      >
        {mayWrite && (
          <button class="primary" onClick={() => action.run(submit)}>
            Run
          </button>
        )}
        {mayWrite && revision === latest.revision && (
          <>
            <a class="button" href={`#/new?scenario=${id}`}>
              Edit
            </a>
            <a class="button" href={`#/schedules?scenario=${id}`}>
              Schedule
            </a>
          </>
        )}
        <DeleteButton
          {...{ path, action }}
          question={`Delete “${latest.name}” with all its revisions? Its experiments stay.`}
          onDone={() => go('scenarios')}
        />
      </Heading>
      <section class="card">
        {revisions.length > 1 && (
          <div class="pickers">
            <Picker
              label="Revision"
              options={revisions}
              value={String(revision)}
              onPick={(next) => changeView({ revision: next })}
            />
          </div>
        )}
        <Copyable label="Scenario" text={scenarioYaml(documentOf(shown))} />
      </section>
      <section class="card">
        <h2>Its experiments</h2>
        <ExperimentList
          label="Experiments"
          filter={{ scenarioId: id }}
          without={['model']}
          empty="It has not been run."
        />
      </section>
    </>
  );
}
