import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { asWords } from '../../reference/words.js';
import { changeList } from '../address.js';
import type { Point, Subject } from '../client/types.js';
import { Picker, TextField } from '../parts/field.js';
import { withPercent } from '../values.js';
import { BOUNDS, conditionInWords, valueAt, variedKeys, writeConditions } from './question.js';
import type { Condition, Question } from './question.js';

const EXAMPLES: Record<string, string> = {
  ratio: '85%',
  probability: '1%',
  bytes: '500GB',
  seconds: '2s',
  'bit/s': '10Gbit/s',
};

interface Props {
  readonly subject: Subject;
  readonly question: Question;
  /** One that did not fail, which shows what the points report. */
  readonly sample: Point;
}

/** Asks for "the least cache size with byte hit ratio at least 85%", all but the number filled in. */
export function Finder({ subject, question: { conditions, order }, sample }: Props): VNode {
  const metrics = subject.model.metrics.filter(({ name }) => sample.metrics[name]);
  const names = [...new Set([...variedKeys(subject), ...metrics.map(({ name }) => name)])];
  const metricNamed = (name: string) => metrics.find((metric) => metric.name === name);
  const isNumber = (name: string): boolean => typeof valueAt(subject, sample, name) === 'number';
  const numbers = names.filter(isNumber);
  const usualBound = (name: string): Condition['bound'] =>
    !isNumber(name) ? '=' : metricNamed(name)?.better === 'more' ? '>=' : '<=';

  const cost = numbers.find((name) => name === 'costPerMonth' && sample.metrics[name]?.mean);
  const cheapest =
    cost ?? numbers.find((name) => /size$/i.test(name) && !metricNamed(name)) ?? numbers[0];
  const [pickedSort, setSort] = useState<string>();
  const current = order && numbers.includes(order.id) && conditions.length > 0;
  const sort = pickedSort ?? (current ? (order.descending ? '-' : '') + order.id : cheapest);
  const first =
    (metricNamed('byteHitRatio') ?? metrics.find((at) => at.headline))?.name ?? names[0];
  const [next, setNext] = useState<Condition>({ name: first, bound: usualBound(first), value: '' });
  const unit = metricNamed(next.name)?.unit;

  const find = (event: Event): void => {
    event.preventDefault();
    const value = unit === 'ratio' ? withPercent(next.value) : next.value.trim();
    const others = conditions.filter(
      ({ name, bound }) => name !== next.name || bound !== next.bound,
    );
    changeList({
      sort,
      where: writeConditions(value ? [...others, { ...next, value }] : conditions),
    });
    setNext({ ...next, value: '' });
    setSort(undefined);
  };
  return (
    <form class="finder" aria-label="Find a point" onSubmit={find}>
      <Picker
        label="Find"
        options={numbers.flatMap((name) => [name, `-${name}`])}
        words={(option) =>
          `the ${option.startsWith('-') ? 'highest' : 'lowest'} ${asWords(option)}`
        }
        value={sort}
        onPick={setSort}
      />
      <Picker
        label="With"
        options={names}
        words={asWords}
        value={next.name}
        onPick={(name) => setNext({ ...next, name, bound: usualBound(name) })}
      />
      <Picker
        label="Bound"
        options={Object.keys(BOUNDS)}
        words={(bound) => BOUNDS[bound as Condition['bound']]}
        value={next.bound}
        onPick={(bound) => setNext({ ...next, bound: bound as Condition['bound'] })}
      />
      <TextField
        label="Value"
        placeholder={EXAMPLES[unit ?? '']}
        value={next.value}
        onText={(value) => setNext({ ...next, value })}
      />
      <button class="primary">Apply</button>
    </form>
  );
}

/** The conditions in force, each a button that lifts it. */
export function Conditions({ conditions }: Question): VNode | null {
  if (conditions.length === 0) return null;
  const lift = (gone: Condition): void =>
    changeList({ where: writeConditions(conditions.filter((other) => other !== gone)) });
  return (
    <div class="actions">
      {conditions.map((condition) => (
        <button
          class="chip"
          aria-label={`Remove ${conditionInWords(condition)}`}
          onClick={() => lift(condition)}
        >
          {conditionInWords(condition)} ×
        </button>
      ))}
    </div>
  );
}
