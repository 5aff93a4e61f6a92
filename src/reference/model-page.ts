import type { Model } from '../engine/models/model.js';
import { paramsJsonSchema } from '../engine/models/param-schema.js';
import { currentMetrics } from '../engine/models/renaming.js';
import { paramRows, withOptions, type ParamRow, type ParamSchema } from './param-rows.js';

const READING = [
  'A size, a time or a rate is a number of bytes, seconds or bit/s, or text with a unit: `4.5GB`,',
  '`18ms`, `150Mbit/s`. A dotted name is a field inside an object, and `[]` stands for each entry of a',
  'list. Where no default is shown, the parameter is optional or its default depends on others.',
].join('\n');

/** A model's reference page, in Markdown. */
export function modelPage(model: Model): string {
  const { name, description } = model;
  const rows = paramRows(paramsJsonSchema(model) as ParamSchema);
  const metrics = currentMetrics(model).map((metric) => {
    const definition = model.metrics[metric];
    return [
      definition.headline ? `**${code(metric)}**` : code(metric),
      definition.unit,
      definition.better,
      prose(definition.description),
    ];
  });
  const blocks = [
    `<!-- Generated from the model by scripts/reference.ts. Edit the model, not this page. -->`,
    `# ${name}: parameters and metrics`,
    `${prose(description)}. [The guide](../models/${name}.md) explains the model; ` +
      `\`reelsim example ${name}\` prints a first scenario.`,
    '## Parameters',
    READING,
    paramTable(rows),
    ...withOptions(rows).flatMap(choiceSection),
    '## Metrics',
    'Tables show those in bold by default. A ratio or a probability is a fraction of 1.',
    table(['metric', 'unit', 'better', 'meaning'], metrics),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function paramTable(rows: readonly ParamRow[]): string {
  return table(
    ['parameter', 'takes', 'default', 'meaning'],
    rows.map((row) => [code(row.path), ...paramCells(row)]),
  );
}

function paramCells({ takes, fallback, description }: ParamRow): string[] {
  const written = fallback === '' || fallback === 'required' ? fallback : code(fallback);
  return [prose(takes), written, prose(description)];
}

function choiceSection({ path, choices }: ParamRow): string[] {
  if (choices.length === 0) return [];
  const names = choices.map(({ name, description }) => [code(name), prose(description)]);
  const options = choices.flatMap(({ name, options }) =>
    options.map((row) => [code(name), code(row.path.slice(path.length + 1)), ...paramCells(row)]),
  );
  const optionBlocks = [
    'To set options, give an object with `name` and the options.',
    table(['name', 'option', 'takes', 'default', 'meaning'], options),
  ];
  return [
    `### Choices for ${code(path)}`,
    table(['name', 'meaning'], names),
    ...(options.length > 0 ? optionBlocks : []),
  ];
}

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

const code = (text: string): string => `\`${text}\``;

/** Escapes what Markdown would take for markup, outside the spans of code. */
function prose(text: string): string {
  return text.replace(/(`[^`]*`)|[*<]/g, (match, span?: string) => span ?? `\\${match}`);
}
