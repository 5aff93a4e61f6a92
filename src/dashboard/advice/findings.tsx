import type { ComponentChildren, VNode } from 'preact';
import { scenarioYaml } from '../../reference/scenario-yaml.js';
import { Chart } from '../charts/chart.js';
import { graphql } from '../client/http.js';
import type { Fields } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { Copyable } from '../parts/copyable.js';
import { Figures } from '../parts/figures.js';
import { Waiting, Warnings } from '../parts/notices.js';
import { Table, type Column } from '../parts/table.js';
import { MissCauses } from '../points/miss-causes.js';
import { HitsOverTime } from '../points/over-time.js';
import { useSession } from '../session.js';
import { counted, showNumber, showTime } from '../values.js';
import { BeforeAndAfter } from './before-and-after.js';
import type { Advice, Change } from './types.js';

const CURVE = 'query ($id: ID!) { advice(id: $id) { chart(kind: "curve") } }';

const ALTERNATIVES: Column<Advice['alternatives'][number]>[] = [
  {
    title: 'Instead',
    class: 'words',
    cell: (row) => (
      <>
        <ChangeText {...row} /> {!row.available && <span class="status">needs another server</span>}
      </>
    ),
  },
  { title: 'Beside the recommendation', class: 'words', cell: ({ effect }) => effect },
];

/** `children` are the actions that stand beside the answer. */
export function Findings({
  id,
  advice,
  children,
}: {
  id: string;
  advice: Advice;
  children: ComponentChildren;
}): VNode {
  const { answer, caveat, best, log, fit, misses, alternatives, machines, warnings } = advice;
  const { mayWrite } = useSession();
  const curve = useLoad(() => graphql<{ advice: { chart: Fields } }>(CURVE, { id }), [id]);
  const from = log.start ? ` from ${showTime(log.start)}` : '';
  return (
    <>
      {caveat && (
        <p class="notice">
          <strong>Read this first.</strong> {caveat}
        </p>
      )}
      <section class={best.met && !caveat ? 'card answer met' : 'card answer'}>
        <div>
          <h2>{answer}</h2>
          <p class="quiet">
            {advice.name}: {counted(log.requests, 'request')}, {showNumber(log.bytes, 'bytes')},{' '}
            {showNumber(log.duration, 'seconds')}
            {from}
          </p>
        </div>
        <div class="actions">{children}</div>
      </section>
      <Warnings warnings={warnings.filter(({ message }) => message !== caveat)} />
      <div class="grid halves">
        <BeforeAndAfter advice={advice} />
        <section class="card">
          <h2>What more space gives</h2>
          {curve.value ? (
            <Chart
              label="what each size gives"
              spec={{ ...curve.value.advice.chart, height: 340 }}
            />
          ) : (
            <Waiting error={curve.error} />
          )}
        </section>
        <section class="card">
          <h2>What to change</h2>
          <ul class="changes">
            {best.changes.map((change) => (
              <li>
                <ChangeText {...change} />
              </li>
            ))}
          </ul>
          {best.config && <Copyable label="Configuration" text={best.config} />}
        </section>
        {misses.length > 0 && (
          <section class="card">
            <h2>{fit ? 'Why the cache misses today' : 'Why the recommended cache would miss'}</h2>
            <MissCauses misses={misses} />
          </section>
        )}
      </div>
      {machines && (
        <section class="card">
          <h2>Machines for the busiest interval</h2>
          <Figures
            rows={[
              ['Machines, one to spare', showNumber(machines.machines)],
              ['Disks in each', showNumber(machines.disksEach)],
              ['Busiest traffic', showNumber(machines.busiest.rate, 'bit/s')],
              ['Limited by', machines.limitedBy],
            ]}
          />
        </section>
      )}
      <Fit fit={fit} />
      {alternatives.length > 0 && (
        <section class="card">
          <h2>Alternatives</h2>
          <Table label="Alternatives" columns={ALTERNATIVES} rows={alternatives} />
        </section>
      )}
      <details class="card">
        <summary>The scenario that reproduces it</summary>
        <Copyable label="Scenario" text={scenarioYaml(advice.scenario)} />
        {mayWrite && (
          <p>
            <a href={`#/new?advice=${id}`}>Open it as a new experiment</a>
          </p>
        )}
      </details>
    </>
  );
}

function ChangeText({ text, ownersDecision }: Change): VNode {
  return (
    <>
      {text} {ownersDecision && <span class="status warned">the owner’s decision</span>}
    </>
  );
}

function Fit({ fit }: Pick<Advice, 'fit'>): VNode {
  if (!fit)
    return (
      <p class="notice">
        The log has no cache status, so nothing shows that the model matches your cache.
      </p>
    );
  const [agreement, simulated, logged] = [fit.agreement, fit.hitRatio, fit.loggedHitRatio].map(
    (share) => showNumber(share, 'ratio'),
  );
  return (
    <section class="card">
      <h2>How well it reproduces today’s cache</h2>
      <p>
        Model and log agree on <strong>{agreement}</strong> of repeated requests, with hit ratios of{' '}
        {simulated} and {logged}. {fit.settings.length > 0 && `Fitted: ${fit.settings.join('; ')}.`}
      </p>
      <HitsOverTime {...fit.overTime} />
    </section>
  );
}
