import { type Command, Option } from 'commander';
import { TRACE_KINDS, type TraceKind } from '../../engine/core/trace.js';
import { parseInput } from '../../engine/schema/validation.js';
import { readerOptionsSchema } from '../../formats/options.js';
import { addReaderFlags } from '../reader-flags.js';

interface InspectOptions {
  readonly kind: TraceKind;
  readonly json?: boolean;
}

export function addInspectCommand(program: Command): void {
  const kinds = new Option('--kind <kind>', 'what the file holds').choices(TRACE_KINDS);
  const command = program
    .command('inspect')
    .description('read a trace, and show what was understood and its profile')
    .argument(
      '<file...>',
      'a log’s files, folders or archives (- is standard input), a video or a bandwidth trace',
    )
    .addOption(kinds.default('requests'))
    .option('--json', 'print the kind, the format and the summary as JSON');
  addReaderFlags(command).action(inspect);
}

async function inspect(files: string[], { kind, json, ...flags }: InspectOptions): Promise<void> {
  const { readTraceFiles } = await import('../../formats/read-file.js');
  const { readLimits } = await import('../../platform/read-limits.js');
  const { summaryText } = await import('../output/summary-text.js');
  const options = parseInput(readerOptionsSchema, flags);
  const { format, summary } = await readTraceFiles(files, kind, options, readLimits(process.env));
  const found = { kind, format };
  console.log(
    json ? JSON.stringify({ ...found, summary }, null, 2) : summaryText({ ...found, ...summary }),
  );
}
