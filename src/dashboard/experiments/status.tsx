import type { VNode } from 'preact';
import { ADVICE, type Experiment } from '../client/types.js';
import { counted, showNumber } from '../values.js';

export const pageOf = ({ id, model }: Pick<Experiment, 'id' | 'model'>): string =>
  `${model === ADVICE ? 'advice' : 'experiments'}/${id}`;

export function Status({
  experiment: { status },
}: {
  experiment: Pick<Experiment, 'status'>;
}): VNode {
  return <span class={`status ${status}`}>{status}</span>;
}

export function RunsBar({ experiment: { progress } }: { experiment: Experiment }): VNode {
  const { done, failed, total } = progress;
  // One long run has no progress to tell.
  if (total === 1) return <progress aria-label="Running" />;
  return <progress aria-label="Runs finished" value={done + failed} max={total} />;
}

export function Progress({ experiment, doing }: { experiment: Experiment; doing?: string }): VNode {
  const { done, failed, total } = experiment.progress;
  return (
    <section class="card progress">
      <RunsBar experiment={experiment} />
      <p class="quiet">
        {experiment.status === 'queued'
          ? 'Waiting for a worker'
          : (doing ?? `${showNumber(done)} of ${counted(total, 'run')} done`)}
        {failed > 0 && `, ${showNumber(failed)} failed`}
      </p>
    </section>
  );
}
