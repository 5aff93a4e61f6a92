import type { VNode } from 'preact';
import { useView } from '../address.js';
import { experimentPath, get } from '../client/http.js';
import type { Outcome, Subject, Warning } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { Warnings } from '../parts/notices.js';
import { FoundAnswer, OptimizedAnswer, SolvedAnswer } from '../points/answers.js';
import { Downloads } from '../points/downloads.js';
import { PointCard, PointDialog } from '../points/point-card.js';
import { PointsCard } from '../points/points-card.js';
import { pointCount } from '../points/points.js';
import { answerTo, readQuestion } from '../points/question.js';
import { counted } from '../values.js';
import { ChartCard } from './chart-card.js';
import { useResultsVersion } from './live.js';

export function Results({ subject }: { subject: Subject }): VNode | null {
  const { experiment, definition } = subject;
  const version = useResultsVersion(experiment);
  const view = useView();
  const question = readQuestion(view);
  const isAsked = question.conditions.length > 0;
  const { value: found } = useLoad(
    async () => (isAsked ? { question, point: await answerTo(subject, question) } : undefined),
    [view.where, view.sort, version],
  );
  const { value: outcome } = useLoad(
    () => get<Outcome>(`${experimentPath(experiment.id)}/results?limit=1&details=false`),
    [version, experiment.finishedAt],
  );
  if (version === 0) return null;

  const shown = { subject, version };
  const isSingle = experiment.sweepKeys.length === 0;
  const isMetric = (name: string): boolean => subject.model.metrics.some((at) => at.name === name);
  const usualY = question.conditions.map(({ name }) => name).find(isMetric);
  const winner = found?.point?.index ?? outcome?.best?.index;
  return (
    <>
      <Warnings
        warnings={outcome?.warnings?.map((warning) => placed(warning, pointCount(experiment)))}
      />
      {outcome?.best && <OptimizedAnswer subject={subject} best={outcome.best} />}
      {isSingle && definition.scenario.solve && outcome?.points[0] && (
        <SolvedAnswer subject={subject} point={outcome.points[0]} />
      )}
      {experiment.progress.done > 0 && (
        <ChartCard {...shown} winner={found?.point?.index} usualY={usualY} />
      )}
      {isSingle ? (
        <section class="card">
          <PointCard {...shown} index={0}>
            <Downloads experiment={experiment} />
          </PointCard>
        </section>
      ) : (
        <PointsCard {...shown} winner={winner}>
          {!!found?.point && (
            <FoundAnswer subject={subject} question={found.question} point={found.point} />
          )}
        </PointsCard>
      )}
      {view.point && <PointDialog {...shown} index={Number(view.point)} />}
    </>
  );
}

function placed({ message, pointCount = Infinity }: Warning, points: number): string {
  if (pointCount >= points) return message;
  return `${message} This concerns ${counted(pointCount, 'point')}, marked ⚠ in the table.`;
}
