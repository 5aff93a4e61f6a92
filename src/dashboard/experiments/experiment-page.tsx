import type { VNode } from 'preact';
import { scenarioYaml } from '../../reference/scenario-yaml.js';
import { AdvicePage } from '../advice/advice-page.js';
import { experimentPath, get } from '../client/http.js';
import { ADVICE, type Definition } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { asReported } from '../old-names.js';
import { Copyable } from '../parts/copyable.js';
import { ErrorNotice, Waiting } from '../parts/notices.js';
import { useSession } from '../session.js';
import { ExperimentHeading } from './experiment-heading.js';
import { useLiveExperiment } from './live.js';
import { Results } from './results.js';
import { Progress } from './status.js';

export function ExperimentPage({ id }: { id: string }): VNode {
  const { models, mayWrite } = useSession();
  const { value: experiment, error } = useLiveExperiment(id);
  const frozen = useLoad(() => get<Definition>(`${experimentPath(id)}/definition`), [id]);
  const definition = frozen.value;
  if (!experiment || !definition) return <Waiting error={error ?? frozen.error} />;
  if (experiment.model === ADVICE) return <AdvicePage id={id} />;
  const model = models.find(({ name }) => name === experiment.model);
  if (!model) return <ErrorNotice error={`The server has no model ${experiment.model}.`} />;
  return (
    <>
      <ExperimentHeading experiment={experiment} description={definition.scenario.description}>
        {mayWrite && (
          <a class="button" href={`#/new?from=${id}`}>
            Edit a copy
          </a>
        )}
      </ExperimentHeading>
      {!experiment.finishedAt && <Progress experiment={experiment} />}
      <Results subject={{ experiment, definition, model: asReported(model, [experiment]) }} />
      <details class="card">
        <summary>Scenario</summary>
        <Copyable label="Scenario" text={scenarioYaml(definition.scenario)} />
      </details>
    </>
  );
}
