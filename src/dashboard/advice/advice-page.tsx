import type { VNode } from 'preact';
import { advicePath, get, getFile } from '../client/http.js';
import { ExperimentHeading } from '../experiments/experiment-heading.js';
import { useLiveExperiment } from '../experiments/live.js';
import { Progress } from '../experiments/status.js';
import { useLoad } from '../hooks.js';
import { DownloadButton } from '../parts/download-button.js';
import { Waiting } from '../parts/notices.js';
import { useSession } from '../session.js';
import { Findings } from './findings.js';
import type { Advice } from './types.js';

export function AdvicePage({ id }: { id: string }): VNode {
  const { mayWrite } = useSession();
  const { value: experiment, error } = useLiveExperiment(id);
  const isDone = experiment?.status === 'succeeded';
  const found = useLoad(async () => (isDone ? get<Advice>(advicePath(id)) : undefined), [isDone]);
  if (!experiment) return <Waiting error={error} />;
  const advice = found.value;
  return (
    <>
      <ExperimentHeading experiment={experiment}>
        {mayWrite && experiment.finishedAt && (
          <a class="button" href={`#/advice?from=${id}`}>
            Change the goal
          </a>
        )}
        {mayWrite && isDone && !experiment.scheduleId && (
          <a class="button" href={`#/schedules?advice=${id}`}>
            Repeat nightly
          </a>
        )}
      </ExperimentHeading>
      {!experiment.finishedAt && (
        <Progress
          experiment={experiment}
          doing="Fitting today’s cache to the log, and trying changes. You can leave this page."
        />
      )}
      {isDone && !advice && <Waiting error={found.error} />}
      {advice && (
        <Findings id={id} advice={advice}>
          <DownloadButton
            primary
            label="Report"
            name={`advice ${advice.name}`}
            extension="html"
            content={() => getFile(`${advicePath(id)}/report`)}
          />
        </Findings>
      )}
    </>
  );
}
