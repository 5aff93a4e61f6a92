import { type Command, Option } from 'commander';
import { TRACE_KINDS } from '../../engine/core/trace.js';
import { positiveInteger } from '../arguments.js';
import { addReaderFlags } from '../reader-flags.js';
import {
  addJsonOption,
  addListOptions,
  addSubmitOptions,
  serverCommand,
} from './server-command.js';

type Action = (...args: never[]) => Promise<void>;

/** Adds a command whose work is the named export of a module, which is loaded only then. */
type Add<Module> = (usage: string, description: string, action: keyof Module) => Command;

/** A group of commands for one kind of thing on a server. */
function group<Module extends Record<keyof Module, Action>>(
  program: Command,
  name: string,
  description: string,
  load: () => Promise<Module>,
): Add<Module> {
  const parent = serverCommand(program, name, description);
  return (usage, text, action) =>
    serverCommand(parent, usage, text).action(async (...args) =>
      (await load())[action](...(args as never[])),
    );
}

/** The commands for what a team keeps on a server. */
export function addResourceCommands(program: Command): void {
  addTraces(program);
  addScenarios(program);
  addSchedules(program);
  addKeys(program);
  addWebhooks(program);
}

function addTraces(program: Command): void {
  const add = group(
    program,
    'traces',
    'upload, list and delete traces',
    () => import('../remote/traces.js'),
  );
  const kinds = (): Option => new Option('--kind <kind>', 'what it holds').choices(TRACE_KINDS);
  addListOptions(add('list', 'list traces, newest first', 'list'))
    .option('--name <name>', 'only those of this name')
    .addOption(kinds());
  const upload = add('upload <file...>', 'store files, folders or archives as one trace', 'upload')
    .requiredOption('--name <name>', 'what scenarios call it; an existing name now means this one')
    .addOption(kinds().default('requests'));
  addReaderFlags(addJsonOption(upload));
  addJsonOption(add('show <trace>', 'show what was understood, and the profile', 'show'));
  add('delete <trace>', 'delete a trace; by name, the newest that has it', 'destroy').option(
    '--force',
    'even if scenarios or finished experiments use it',
  );
}

function addScenarios(program: Command): void {
  const add = group(
    program,
    'scenarios',
    'save and run scenarios on a server',
    () => import('../remote/scenarios.js'),
  );
  addListOptions(add('list', 'list scenarios, newest first', 'list'));
  addJsonOption(
    add('save <file>', 'store a scenario, or revise the one of its name', 'save'),
  ).option('--id <scenario>', 'revise this one, whatever its name');
  addJsonOption(add('show <scenario>', 'print a scenario as a file to edit', 'show')).option(
    '--revision <n>',
    'an earlier revision',
    positiveInteger,
  );
  addSubmitOptions(add('run <scenario>', 'run a stored scenario', 'run'));
  add('delete <scenario>', 'delete a scenario; its experiments stay', 'destroy');
}

function addSchedules(program: Command): void {
  const add = group(
    program,
    'schedules',
    'run stored scenarios at set times',
    () => import('../remote/schedules.js'),
  );
  const addFields = (command: Command, isNew: boolean): Command => {
    const needed = (flags: string, help: string): Option =>
      new Option(flags, help).makeOptionMandatory(isNew);
    const overlap = new Option('--overlap <rule>', 'what to do while an earlier firing runs');
    return addJsonOption(command)
      .addOption(needed('--scenario <scenario>', 'the name or the id of a stored scenario'))
      .addOption(needed('--cron <expression>', 'five fields, such as "0 3 * * *"'))
      .option('--timezone <zone>', 'such as Europe/Paris; UTC at first')
      .addOption(overlap.choices(['skip', 'allow', 'replace']));
  };
  addListOptions(add('list', 'list schedules, newest first', 'list'));
  addFields(add('create <name>', 'create a schedule', 'create'), true).option(
    '--paused',
    'begin paused',
  );
  addFields(add('update <schedule>', 'change a schedule', 'update'), false).option(
    '--name <name>',
    'rename it',
  );
  addJsonOption(add('pause <schedule>', 'stop its firings', 'pause'));
  addJsonOption(add('resume <schedule>', 'go on from now', 'resume'));
  addSubmitOptions(add('run <schedule>', 'fire it now, even while paused', 'run'));
  addListOptions(add('firings <schedule>', 'list its firings, newest first', 'firings'));
  add('delete <schedule>', 'delete a schedule; its experiments stay', 'destroy');
}

function addKeys(program: Command): void {
  const add = group(
    program,
    'keys',
    'create and revoke API keys',
    () => import('../remote/keys.js'),
  );
  const team = ['--team-id <id>', 'for the admin: in another team'] as const;
  addListOptions(add('list', 'list keys, newest first', 'list')).option(...team);
  addJsonOption(add('create <name>', 'create a key, and print it', 'create'))
    .option('--read-only', 'it may change nothing')
    .option(...team);
  add('revoke <key>', 'revoke a key', 'revoke');
}

function addWebhooks(program: Command): void {
  const add = group(
    program,
    'webhooks',
    'be told when an experiment ends',
    () => import('../remote/webhooks.js'),
  );
  addListOptions(add('list', 'list webhooks, newest first', 'list'));
  addJsonOption(add('create <url>', 'create a webhook, and print its secret', 'create'));
  addListOptions(add('deliveries <webhook>', 'list its deliveries, newest first', 'deliveries'));
  add('delete <webhook>', 'delete a webhook', 'destroy');
}
