import { asWords } from '../../reference/words.js';
import { readOrder, type Order, type View } from '../address.js';
import type { Point, Subject } from '../client/types.js';
import { bestPoint } from './points.js';

export const BOUNDS = { '>=': 'at least', '<=': 'at most', '=': 'equal to' };
const OPERATORS = { '>=': 'gte', '<=': 'lte', '=': 'eq' };

export interface Condition {
  readonly name: string;
  readonly bound: keyof typeof BOUNDS;
  readonly value: string;
}

/** Which points to show, and in what order. The address writes `where=byteHitRatio>=85%;policy=lru`. */
export interface Question {
  readonly conditions: Condition[];
  readonly order?: Order;
}

export function readQuestion({ where = '', sort }: View): Question {
  const conditions = where.split(';').flatMap((text) => {
    const [, name, bound, value] = /^([\w.]+)(>=|<=|=)(.+)$/.exec(text) ?? [];
    return name ? ({ name, bound, value } as Condition) : [];
  });
  return { conditions, order: readOrder(sort) };
}

export const writeConditions = (conditions: readonly Condition[]): string =>
  conditions.map(({ name, bound, value }) => name + bound + value).join(';');

export const conditionInWords = ({ name, bound, value }: Condition): string =>
  `${asWords(name)} ${BOUNDS[bound]} ${value}`;

/** The parameters that differ among an experiment's points. */
export function variedKeys({ experiment, definition }: Subject): string[] {
  const { solve } = definition.scenario;
  return [...experiment.sweepKeys, ...(solve ? [solve.vary] : [])];
}

const named = (subject: Subject, name: string): object =>
  variedKeys(subject).includes(name) ? { param: name } : { metric: name };

/** The arguments of a search for points. */
export function searchOf(
  subject: Subject,
  { conditions, order }: Question,
): { where: object[]; orderBy?: object } {
  const where = conditions.map(({ name, bound, value }) => ({
    ...named(subject, name),
    [OPERATORS[bound]]: /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(value)
      ? JSON.parse(value)
      : value,
  }));
  const direction = order?.descending ? 'desc' : 'asc';
  return { where, orderBy: order && { ...named(subject, order.id), direction } };
}

export function valueAt(subject: Subject, point: Point, name: string): unknown {
  if (name === subject.definition.scenario.solve?.vary) return point.solution?.value;
  return variedKeys(subject).includes(name) ? point.params[name] : point.metrics[name]?.mean;
}

/** The first point that passes. Of several that tie, it is the one that clears its goal best. */
export async function answerTo(subject: Subject, question: Question): Promise<Point | null> {
  const { conditions, order } = question;
  if (!order) return null;
  const { id } = subject.experiment;
  const { where } = searchOf(subject, question);
  const by = named(subject, order.id);
  const first = await bestPoint(id, { ...by, goal: order.descending ? 'max' : 'min', where });
  const goal = conditions.find(({ name, bound }) => bound !== '=' && name !== order.id);
  const eq = first && valueAt(subject, first, order.id);
  if (!goal || typeof eq !== 'number') return first;
  return bestPoint(id, {
    ...named(subject, goal.name),
    goal: goal.bound === '>=' ? 'max' : 'min',
    where: [...where, { ...by, eq }],
  });
}
