import type { Model } from '../../engine/models/model.js';
import { paramsJsonSchema } from '../../engine/models/param-schema.js';
import { currentMetrics } from '../../engine/models/renaming.js';
import { paramRows, type ParamRow, type ParamSchema } from '../../reference/param-rows.js';
import { formatTable } from './table.js';

const WIDTH = 100;
const STEP = '    ';

export function modelList(models: readonly Model[]): string {
  const table = formatTable(models.map(({ name, description }) => [name, description]));
  return `${table}\n\nNext: reelsim models NAME, or reelsim example NAME > first.yaml`;
}

export function modelText(model: Model): string {
  const rows = paramRows(paramsJsonSchema(model) as ParamSchema);
  const metrics = currentMetrics(model)
    .map((name) => [name, model.metrics[name]] as const)
    .flatMap(([name, metric]) => [
      `  ${name}: ${metric.unit}${metric.headline ? ' (shown by default)' : ''}`,
      ...wrapped(metric.description, `  ${STEP}`),
    ]);
  return [
    `${model.name}: ${model.description}`,
    '\nParameters',
    ...rows.flatMap((row) => rowLines(row, '  ')),
    '\nMetrics',
    ...metrics,
  ].join('\n');
}

function rowLines(row: ParamRow, indent: string): string[] {
  const { path, takes, fallback, description, choices } = row;
  const note = fallback === 'required' ? ' (required)' : fallback && ` (default ${fallback})`;
  const inner = indent + STEP;
  return [
    ...wrapped(`${path}: ${takes}${note}`, indent, inner),
    ...wrapped(description, inner),
    ...choices.flatMap((choice) => [
      ...wrapped(`- ${choice.name}: ${choice.description}`, inner, `${inner}  `),
      ...choice.options.flatMap((option) => rowLines(option, inner + STEP)),
    ]),
  ];
}

function wrapped(text: string, indent: string, laterIndent = indent): string[] {
  const room = WIDTH - laterIndent.length;
  const lines = text.match(new RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.map((line, index) => (index === 0 ? indent : laterIndent) + line);
}
