import { join } from 'node:path';
import { reelsim } from '../reelsim.js';
import { withFiles } from '../samples.js';
import { SCENARIOS, UPLOADS } from './scenarios.js';

/** What a command's help offers: its arguments, its flags with defaults and choices, its commands. */
export async function usageOf(command: string) {
  const { stdout } = await reelsim([...command.split(' ').filter(Boolean), '--help']);
  const [usage, ...entries] = stdout.split(/\n(?= {2}\S|\S)/).map((entry) => entry.trim());
  const name = `reelsim ${command}`.trim();
  if (!usage.startsWith(`Usage: ${name}`)) return { offers: [], commands: [] };

  const offers = [`${name} needs ${usage.match(/<.+?>/g)?.length ?? 0} arguments`];
  for (const entry of entries.filter((text) => text.startsWith('-'))) {
    const [term, ...words] = entry.split(/\s{2,}/);
    const help = words.join(' ');
    const choices = /choices: ((?:"[^"]*",? ?)+)/.exec(help)?.[1].match(/"[^"]*"/g) ?? [];
    // The default for --threads is the machine's.
    const fallback = term.includes('--threads') ? null : /default: ([^)]+)\)/.exec(help);
    for (const flag of term.match(/(?<![\w<[-])-[\w-]+/g) ?? []) {
      offers.push(`${name} ${flag}${/[<[]/.test(term) ? ' VALUE' : ''}`);
      offers.push(...choices.map((choice) => `${name} ${flag} ${choice}`));
      if (fallback) offers.push(`${name} ${flag} defaults to ${fallback[1]}`);
    }
  }
  const listed = /^Commands:\n((?: .*\n)+)/m.exec(stdout)?.[1].match(/(?<=^ {2})[\w-]+/gm) ?? [];
  return { offers, commands: listed.filter((word) => word !== 'help') };
}

/** The offers of every command, under its words. */
export async function commandLine(command = ''): Promise<Record<string, string[]>> {
  const { offers, commands } = await usageOf(command);
  const all = { [command]: offers };
  for (const word of commands) Object.assign(all, await commandLine(`${command} ${word}`.trim()));
  return all;
}

const scenario = {
  ...SCENARIOS['replay of a log'],
  params: { workload: { trace: { file: 'log.csv' } } },
};
const FILES = { 'log.csv': UPLOADS['name=log'], 'scenario.json': JSON.stringify(scenario) };

/** What the commands that scripts read print for these files. */
export function commandOutputs(files = FILES) {
  return withFiles(files, async (folder) => {
    const print = async (command: string, file: string, flag: string) =>
      (await reelsim([command, join(folder, file), flag])).stdout;
    return {
      files,
      inspect: JSON.parse(await print('inspect', 'log.csv', '--json')),
      run: JSON.parse(await print('run', 'scenario.json', '--json')),
      csv: await print('run', 'scenario.json', '--csv'),
    };
  });
}
