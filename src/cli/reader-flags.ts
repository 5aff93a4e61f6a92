import type { Command } from 'commander';
import { readerOptionsSchema } from '../formats/options.js';

/** A flag for each reader option. */
export function addReaderFlags(command: Command): Command {
  for (const [name, field] of Object.entries(readerOptionsSchema.shape)) {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const isSwitch = field.safeParse(true).success;
    const help = field.description?.replace(/^./, (letter) => letter.toLowerCase());
    command.option(isSwitch ? `--${flag}` : `--${flag} <value>`, help);
  }
  return command;
}
