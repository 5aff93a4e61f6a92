import type { Experiment } from '../../experiments/experiment.types.js';
import { scenarioYaml } from '../../reference/scenario-yaml.js';
import type { Scenario } from '../../scenarios/scenario.types.js';
import { printable } from '../output/table.js';
import { readScenarioFile } from '../scenario-file.js';
import { Client } from './client.js';
import type { JsonOption, ListOptions } from './listing.js';
import { idNamed, idOf, print, printList, remove, utc } from './listing.js';
import { documentOf, runStored } from './manage.js';
import { withUploadedFiles, type SubmitOptions } from './submit.js';

export function list(options: ListOptions): Promise<void> {
  return printList<Scenario>('/v1/scenarios', options, {
    id: ({ id }) => id,
    revision: ({ revision }) => String(revision),
    'changed (UTC)': ({ updatedAt }) => utc(updatedAt),
    model: ({ model }) => model,
    name: ({ name }) => name,
  });
}

/** A scenario of the same name gains a revision, so its schedules follow the file. */
export async function save(path: string, options: JsonOption & { id?: string }): Promise<void> {
  const plan = await readScenarioFile(path);
  const client = new Client();
  const id = await (options.id
    ? idOf('scenario', options.id)
    : idNamed('scenario', plan.scenario.name));
  const { scenario } = await withUploadedFiles(client, plan, path);
  const saved = id
    ? await client.put<Scenario>(`/v1/scenarios/${id}`, scenario)
    : await client.post<Scenario>('/v1/scenarios', scenario);
  console.error(`Saved revision ${saved.revision} of ${printable(saved.name)}.`);
  print(saved, options, saved.id);
}

/** The YAML is a scenario file, to edit and save again. */
export async function show(
  word: string,
  options: JsonOption & { revision?: number },
): Promise<void> {
  const earlier = options.revision ? `/revisions/${options.revision}` : '';
  const path = `/v1/scenarios/${await idOf('scenario', word)}${earlier}`;
  const stored = await new Client().get<Scenario>(path);
  const yaml = scenarioYaml(documentOf(stored)).trim();
  print(stored, options, `# Revision ${stored.revision} of ${stored.id}\n${yaml}`);
}

export async function run(word: string, options: SubmitOptions): Promise<void> {
  const scenarioId = await idOf('scenario', word);
  await runStored(scenarioId, options, (client) =>
    client.post<Experiment>('/v1/experiments', { scenarioId }),
  );
}

export async function destroy(word: string): Promise<void> {
  await remove('scenario', await idOf('scenario', word));
}
