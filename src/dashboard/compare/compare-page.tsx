import type { VNode } from 'preact';
import { currentAddress } from '../address.js';
import { experimentPath, get } from '../client/http.js';
import type { Definition, Experiment, Model, Outcome } from '../client/types.js';
import { useLoad } from '../hooks.js';
import { asReported } from '../old-names.js';
import { Heading } from '../parts/heading.js';
import { Waiting, Warnings } from '../parts/notices.js';
import { Table, type Column } from '../parts/table.js';
import { showParam } from '../points/columns.js';
import { allPoints } from '../points/points.js';
import { useSession } from '../session.js';
import { differences, LETTERS, type Compared } from './comparison.js';
import { Outcomes } from './outcomes.js';

const MAX_VALUE_LENGTH = 120;

export function ComparePage(): VNode {
  const { models } = useSession();
  const { value: compared, error } = useLoad(async () => {
    const ids = currentAddress().query.getAll('id');
    if (ids.length >= 2 && ids.length <= LETTERS.length) return Promise.all(ids.map(load));
    throw new Error(`Pick from 2 to ${LETTERS.length} experiments to compare.`);
  }, []);
  if (!compared) return <Waiting error={error} />;
  const model = models.find(({ name }) => name === compared[0].experiment.model) ?? models[0];
  const warnings = compared.flatMap(({ warnings }, at) =>
    warnings.map(({ message }) => `${LETTERS[at]}: ${message}`),
  );
  return (
    <>
      <Heading title="Compare" />
      <Warnings warnings={warnings} />
      <Settings compared={compared} model={model} />
      <Outcomes
        compared={compared}
        model={asReported(
          model,
          compared.map(({ experiment }) => experiment),
        )}
      />
    </>
  );
}

async function load(id: string): Promise<Compared> {
  const path = experimentPath(id);
  const [experiment, definition, { warnings = [] }, points] = await Promise.all([
    get<Experiment>(path),
    get<Definition>(`${path}/definition`),
    get<Outcome>(`${path}/results?limit=1&details=false`),
    allPoints(id),
  ]);
  return { experiment, definition, warnings, points };
}

function Settings({ compared, model }: { compared: Compared[]; model: Model }): VNode {
  const rows = differences(compared);
  const shown = (key: string, value: unknown): string => {
    const text = showParam(model, key, value);
    return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
  };
  const columns: Column<(typeof rows)[number]>[] = [
    { title: rows.length > 0 ? 'What differs' : 'The settings are the same', cell: ([key]) => key },
    ...compared.map(({ experiment: { id, name } }, at) => ({
      title: (
        <>
          {LETTERS[at]}: <a href={`#/experiments/${id}`}>{name}</a>
        </>
      ),
      class: 'words',
      cell: ([key, values]: (typeof rows)[number]) => shown(key, values[at]),
    })),
  ];
  return (
    <section class="card">
      <Table label="Settings that differ" columns={columns} rows={rows} />
    </section>
  );
}
