import type { VNode } from 'preact';
import { inWords } from '../../reference/words.js';
import type { Summary } from '../client/types.js';
import { Table, unseen, type Column } from '../parts/table.js';
import { useSession } from '../session.js';
import { counted, showNumber, showTick } from '../values.js';
import type { Advice } from './types.js';

const USUAL = ['hitRatio', 'byteHitRatio', 'byteOffload', 'p95OriginRate', 'costPerMonth'];

interface Row {
  readonly name: string;
  readonly unit: string;
  readonly today?: Summary;
  readonly best?: Summary;
}

export function BeforeAndAfter({ advice }: { advice: Advice }): VNode {
  const { fit, today, best, goals, log, intervals } = advice;
  const metrics = useSession().models.find(({ name }) => name === 'cdn')?.metrics ?? [];
  const unitOf = (name: string): string => metrics.find((at) => at.name === name)?.unit ?? 'number';
  const { mean: each = 1, ci95: ends } = fit?.cacheSize ?? {};
  const forAll = ends?.map((end) => (end * (today?.space ?? 0)) / each) as
    [number, number] | undefined;
  const space = (mean?: number | null, ci95: Summary['ci95'] = null) =>
    typeof mean === 'number' ? { mean, ci95 } : undefined;
  const rows: Row[] = [
    {
      name: 'cacheSpace',
      unit: 'bytes',
      today: space(today?.space, forAll),
      best: space(best.space, best.spaceInterval),
    },
    ...[...new Set([...goals.map(({ metric }) => metric), ...USUAL])]
      .filter((name) => best.metrics[name])
      .map((name) => ({
        name,
        unit: unitOf(name),
        today: today?.metrics[name],
        best: best.metrics[name],
      })),
  ];
  const title = ({ name, unit }: Row): VNode => (
    <>
      {inWords(name)}{' '}
      {goals
        .filter(({ metric }) => metric === name)
        .map(({ bound, target, met }) => (
          <span class={met ? 'status succeeded' : 'status failed'}>
            {bound === 'atLeast' ? '≥' : '≤'} {showTick(target, unit)} {met ? '✓' : '✗'}
            <span class="unseen">{met ? 'met' : 'not met'}</span>
          </span>
        ))}
    </>
  );
  const column = (heading: string, key: 'today' | 'best'): Column<Row> => ({
    title: heading,
    class: `number stacked ${key}`,
    cell: (row) => <Figure figure={row[key]} unit={row.unit} />,
  });
  const columns = [
    { title: unseen('Figure'), class: 'words', cell: title },
    ...(today ? [column('Today, as fitted', 'today')] : []),
    column('Recommended', 'best'),
  ];
  return (
    <section class="card">
      <h2>{today ? 'Today and recommended' : 'Recommended'}</h2>
      <Table label="Today and recommended" columns={columns} rows={rows} />
      <small>
        {log.warmup.requests > 0 &&
          `The warm-up of ${counted(log.warmup.requests, 'request')} is left out.`}{' '}
        {intervals}
      </small>
    </section>
  );
}

function Figure({ figure, unit }: { figure?: Summary; unit: string }): VNode {
  if (!figure) return <>{unit === 'bytes' ? 'not seen to fill' : '–'}</>;
  const [low = '', high = ''] = figure.ci95?.map((end) => showNumber(end, unit)) ?? [];
  const symbol = /[^\d.,]*$/.exec(high)?.[0];
  const from = low.replace(/[^\d.,]*$/, (own) => (own === symbol ? '' : own));
  return (
    <>
      {showNumber(figure.mean, unit)} {low !== high && <small>{`${from} to ${high}`}</small>}
    </>
  );
}
