import type { Command } from 'commander';
import { addOutputOptions, type OutputOptions } from '../output/output-options.js';
import type { ListOptions } from '../remote/listing.js';
import type { SubmitOptions } from '../remote/submit.js';
import { addListOptions, addSubmitOptions, serverCommand } from './server-command.js';

/** The commands for experiments on a server. */
export function addExperimentCommands(program: Command): void {
  const command = (usage: string, description: string): Command =>
    serverCommand(program, usage, description);
  const manage = (): Promise<typeof import('../remote/manage.js')> => import('../remote/manage.js');

  addSubmitOptions(
    command('submit <file>', 'upload the files of a scenario and run it on a server'),
  ).action(async (file: string, options: SubmitOptions) => {
    const { submitScenarioFile } = await import('../remote/submit.js');
    await submitScenarioFile(file, options);
  });

  addListOptions(command('list', 'list experiments, newest first'))
    .option('--status <status>', 'queued, running, succeeded, failed or cancelled')
    .option('--model <name>', 'only those of this model')
    .action(async (options: ListOptions) => (await manage()).listExperiments(options));

  addOutputOptions(command('watch <id>', 'follow an experiment, then print its result')).action(
    async (id: string, options: OutputOptions) => (await manage()).showResults(id, options, true),
  );

  addOutputOptions(command('results <id>', 'print the finished points of an experiment')).action(
    async (id: string, options: OutputOptions) => (await manage()).showResults(id, options),
  );

  command('cancel <id>', 'stop an experiment; its finished points stay').action(
    async (id: string) => (await manage()).cancelExperiment(id),
  );
}
