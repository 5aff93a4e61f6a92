#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../engine/core/input-error.js';
import { PACKAGE_VERSION } from '../platform/package-info.js';
import { addAdviseCommand } from './commands/advise.js';
import { addExperimentCommands } from './commands/experiments.js';
import { addInspectCommand } from './commands/inspect.js';
import { addModelCommands } from './commands/models.js';
import { addResourceCommands } from './commands/resources.js';
import { addRunCommand } from './commands/run.js';
import { addServeCommands } from './commands/serve.js';

const BAD_INPUT = 2;

const program = new Command('reelsim')
  .description('Simulate video caches: policies, disks, layouts and links.')
  .version(PACKAGE_VERSION)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

addAdviseCommand(program);
addModelCommands(program);
addInspectCommand(program);
addRunCommand(program);
addServeCommands(program);
addExperimentCommands(program);
addResourceCommands(program);

// A reader such as `head` may close the pipe early, which is no failure of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  if (existsSync('.env')) process.loadEnvFile();
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else {
    console.error(`reelsim: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = error instanceof InputError ? BAD_INPUT : 1;
  }
}
