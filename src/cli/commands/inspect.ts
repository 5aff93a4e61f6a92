import { type Command, Option } from 'commander';
import { z } from 'zod';
import { InputError } from '../../engine/core/input-error.js';
import { TRACE_KINDS, type TraceKind } from '../../engine/core/trace.js';
import { patternSchema } from '../../engine/players/learn/pattern.js';
import { parseInput } from '../../engine/schema/validation.js';
import { readerOptionsSchema } from '../../formats/options.js';
import { addReaderFlags } from '../reader-flags.js';

const hintsSchema = z.object({ pattern: patternSchema.optional() });

interface InspectOptions {
  readonly kind: TraceKind;
  readonly json?: boolean;
  readonly pattern?: string;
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
    .option(
      '--pattern <pattern>',
      'learn a log’s audience by this pattern, such as /vod/{title}/{rendition}/{segment}.ts',
    )
    .option('--json', 'print the kind, the format and the summary as JSON');
  addReaderFlags(command).action(inspect);
}

async function inspect(files: string[], given: InspectOptions): Promise<void> {
  const { kind, json, pattern, ...flags } = given;
  const { readTraceFiles } = await import('../../formats/read-file.js');
  const { readLimits } = await import('../../platform/read-limits.js');
  const { summaryText } = await import('../output/summary-text.js');
  const options = parseInput(readerOptionsSchema, flags);
  const hints = { ...parseInput(hintsSchema, { pattern }), segmentLength: options.segmentLength };
  if (pattern && kind !== 'requests') throw InputError.at('pattern', 'is only for a log');
  const { format, trace, summary } = await readTraceFiles(
    files,
    kind,
    options,
    readLimits(process.env),
  );
  if (trace.kind === 'requests' && (pattern || (hints.segmentLength && summary.audience))) {
    const { hintedSummary } = await import('../../engine/players/learn/audience-summary.js');
    Object.assign(summary, { audience: hintedSummary(trace, hints) });
  }
  const found = { kind, format };
  console.log(
    json ? JSON.stringify({ ...found, summary }, null, 2) : summaryText({ ...found, ...summary }),
  );
}
