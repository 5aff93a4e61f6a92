import type { ComponentChildren, VNode } from 'preact';
import { asWords } from '../../reference/words.js';
import type { Best, Point, Subject, WrittenGoal } from '../client/types.js';
import { showValue } from '../values.js';
import { paramsInWords, showParam } from './columns.js';
import { valueAt, type Question } from './question.js';

function Answer({ met, children }: { met: boolean; children: ComponentChildren }): VNode {
  return (
    <p class={met ? 'notice good' : 'notice bad'} role="status">
      {children}
    </p>
  );
}

function showMeasure({ model }: Subject, name: string, value: unknown): string {
  const metric = model.metrics.find((known) => known.name === name);
  return metric ? showValue(value, metric.unit) : showParam(model, name, value);
}

/** Such as "byte hit ratio 85.20%", for those of the names that the parameters do not tell. */
function reached(subject: Subject, point: Point, names: string[]): string {
  const parts = [...new Set(names)]
    .filter((name) => !(name in point.params))
    .map((name) => {
      const summary = point.metrics[name];
      const margin = summary?.ci95
        ? ` ± ${showMeasure(subject, name, summary.ci95[1] - summary.mean)}`
        : '';
      return `${asWords(name)} ${showMeasure(subject, name, valueAt(subject, point, name))}${margin}`;
    });
  return parts.length > 0 ? ` It gives ${parts.join(', ')}.` : '';
}

function goalInWords(subject: Subject, { metric, atLeast, atMost }: WrittenGoal): string {
  const target = showMeasure(subject, metric, atLeast ?? atMost);
  return `${asWords(metric)} ${atLeast === undefined ? 'at most' : 'at least'} ${target}`;
}

/** The first point that passes the table's conditions. */
export function FoundAnswer(props: { subject: Subject; question: Question; point: Point }): VNode {
  const { subject, question, point } = props;
  const { id = '', descending } = question.order ?? {};
  return (
    <Answer met>
      The {descending ? 'highest' : 'lowest'} {asWords(id)} that passes
      {!subject.experiment.finishedAt && ' so far'}:{' '}
      <strong>{paramsInWords(subject.model, point.params)}</strong>.
      {reached(subject, point, [id, ...question.conditions.map(({ name }) => name)])}
    </Answer>
  );
}

export function SolvedAnswer({ subject, point }: { subject: Subject; point: Point }): VNode | null {
  const { solve } = subject.definition.scenario;
  if (!solve || !point.solution) return null;
  const { met, value, note } = point.solution;
  const [varied, goal] = [asWords(solve.vary), goalInWords(subject, solve)];
  return (
    <Answer met={met}>
      {met
        ? `The ${solve.want} ${varied} with ${goal} is `
        : `No ${varied} gives ${goal}. The closest is `}
      <strong>{showParam(subject.model, solve.vary, value)}</strong>.
      {reached(subject, point, [solve.metric])} {note}
    </Answer>
  );
}

export function OptimizedAnswer({ subject, best }: { subject: Subject; best: Best }): VNode {
  const { minimize, maximize = '', goals = [] } = subject.definition.scenario.optimize ?? {};
  const objective = `${minimize ? 'lowest' : 'highest'} ${asWords(minimize ?? maximize)}`;
  const wanted = goals.map((goal) => goalInWords(subject, goal)).join(' and ');
  const soFar = subject.experiment.status === 'succeeded' ? '' : ' so far';
  return (
    <Answer met={best.met}>
      {best.met
        ? `The ${objective}${soFar}${wanted && ` with ${wanted}`}: `
        : `Nothing that was tried${soFar} gives ${wanted}. The closest: `}
      <strong>{paramsInWords(subject.model, best.params)}</strong>.
      {reached(subject, best, [minimize ?? maximize, ...goals.map(({ metric }) => metric)])}{' '}
      {best.note}
    </Answer>
  );
}
