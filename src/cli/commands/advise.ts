import { writeFile } from 'node:fs/promises';
import { type Command, InvalidArgumentError } from 'commander';
import { addReaderFlags } from '../reader-flags.js';

interface AdviseOptions {
  readonly goal?: string[];
  readonly server?: string;
  readonly warmup?: string;
  readonly price?: Record<string, string>;
  readonly link?: string;
  readonly disks?: string;
  readonly disk?: string;
  readonly report?: string;
  readonly json?: boolean;
}

export function addAdviseCommand(program: Command): void {
  const command = program
    .command('advise')
    .description('say what to change in the cache that wrote a log')
    .argument('<log...>', 'its files, folders or archives (- is standard input)')
    .option('--goal <goal>', "such as 'byteHitRatio>=85%'; may be repeated", addGoal)
    .option('--server <name>', 'nginx, varnish or ideal; by default as the log shows')
    .option('--warmup <amount>', 'requests, or a time such as 2h, to leave out of the figures')
    .option('--price <name=amount>', 'such as perStoredTB=40; may be repeated', addPrices)
    .option('--link <rate>', "one machine's link, such as 25Gbit/s, to count the machines")
    .option('--disks <n>', 'disks in one machine')
    .option('--disk <kind>', 'ssd or hdd')
    .option('--report <file>', 'also write the advice as one HTML file')
    .option('--json', 'print the advice as JSON');
  addReaderFlags(command).action(advise);
}

const addGoal = (goal: string, before: string[] = []): string[] => [...before, goal];

function addPrices(text: string, before: Record<string, string> = {}): Record<string, string> {
  const pairs = text
    .split(/,(?=\s*\w+=)/)
    .map((pair) => pair.split('=').map((part) => part.trim()));
  if (pairs.some((pair) => pair.length !== 2)) {
    throw new InvalidArgumentError('Expected a name and an amount, such as perStoredTB=40.');
  }
  return { ...before, ...(Object.fromEntries(pairs) as Record<string, string>) };
}

async function advise(files: string[], flags: AdviseOptions): Promise<void> {
  const { goal, server, warmup, price, link, disks, disk, report, json, ...options } = flags;
  const { adviseOnFiles } = await import('../local/advise-on-files.js');
  const { checkWritable } = await import('../output/writable.js');
  if (report !== undefined) await checkWritable(report, '--report');
  const advice = await adviseOnFiles({
    trace: { file: files.length > 1 ? files : files[0], ...options },
    goals: goal,
    server,
    warmup,
    prices: price,
    machine: (link ?? disks ?? disk) && { link, disks, disk },
  });

  const { adviceText } = await import('../output/advice-text.js');
  console.log(json ? JSON.stringify(advice, null, 2) : adviceText(advice, process.stdout.columns));
  if (report === undefined) return;
  const { adviceReport } = await import('../../reports/advice/report.js');
  await writeFile(report, await adviceReport(advice));
  console.error(`The report is in ${report}`);
}
