import { type Command, Option } from 'commander';
import { positiveInteger } from '../arguments.js';
import { addOutputOptions } from '../output/output-options.js';

const SERVER_HELP = `
The server comes from the environment, or from .env in the current folder:
  REELSIM_URL      unset, the local server, on PORT
  REELSIM_API_KEY  unset, the admin key, if the server is on this machine`;

/** A command that talks to a server. */
export function serverCommand(parent: Command, usage: string, description: string): Command {
  return parent.command(usage).description(description).addHelpText('after', SERVER_HELP);
}

export function addJsonOption(command: Command): Command {
  return command.option('--json', "print the server's answer as JSON");
}

export function addListOptions(command: Command): Command {
  return command
    .option('--limit <n>', 'how many to show', positiveInteger, 20)
    .option('--json', 'print them as JSON');
}

/** For a command that starts an experiment. */
export function addSubmitOptions(command: Command): Command {
  const noWait = new Option('--no-wait', 'print the id of the experiment and return');
  return addOutputOptions(command).addOption(noWait.conflicts(['csv', 'chart', 'metrics']));
}
