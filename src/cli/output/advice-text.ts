import type { Advice, Change } from '../../engine/advice/advice.js';
import { listed, percent } from '../../engine/advice/words.js';
import {
  CAUSES,
  comparison,
  fitLine,
  logLine,
  machinesLine,
  type Cell,
} from '../../reports/advice/tables.js';
import { wrapped } from '../../reports/warning-text.js';
import { formatTable, printable } from './table.js';

const ALTERNATIVES_SHOWN = 2;
const USUAL_WIDTH = 120;
const LABEL_WIDTH = 10;

/** An advice in about twenty lines. */
export function adviceText(advice: Advice, columns = USUAL_WIDTH): string {
  const width = Math.max(40, columns);
  const labelled = (label: string, texts: string[]): string[] =>
    texts
      .flatMap((text) => wrapped(printable(text), width - LABEL_WIDTH))
      .map((line, index) => (index === 0 ? label : '').padEnd(LABEL_WIDTH) + line);
  const { caveat, answer, name, fit, today, misses, best, machines, alternatives } = advice;
  const cell = ([value, interval]: Cell = ['']): string =>
    interval ? `${value} (${interval})` : value;
  const figures = [
    ['', ...(today ? ['Today'] : []), 'Recommended'],
    ...comparison(advice).map((row) => [
      row.label,
      ...(today ? [cell(row.today)] : []),
      cell(row.recommended),
    ]),
  ];
  const causes = misses.map(
    ({ cause, share }) => `${CAUSES[cause].toLowerCase()} ${percent(share)}`,
  );
  const others = alternatives.slice(0, ALTERNATIVES_SHOWN).map((other) => {
    const where = other.available ? '' : ' (needs another server)';
    return `${changeText(other)}${where}. ${other.effect}`;
  });
  const doubts = advice.warnings.flatMap(({ code, message }) => {
    const rest = message.replace(caveat ?? '', '').trim();
    return rest ? `${rest} (${code})` : [];
  });
  const facts = [
    ...labelled('Log', [`${name}: ${logLine(advice)}`]),
    ...labelled('Fit', [fitLine(advice), ...(fit ? [`It found ${listed(fit.settings)}.`] : [])]),
    ...labelled('Misses', causes.length > 0 ? [causes.join(', ')] : []),
    ...labelled('Change', best.changes.map(changeText)),
    ...labelled('Machines', machines ? [machinesLine(machines)] : []),
    ...labelled('Or', others),
    ...labelled('Warnings', doubts),
  ];
  const opening = [caveat && `Read this first: ${caveat}`, answer].flatMap((line) =>
    wrapped(printable(line ?? ''), width),
  );
  const config = best.config.split('\n').map((line) => `  ${line}`);
  return [opening.join('\n'), formatTable(figures), facts.join('\n'), config.join('\n')].join(
    '\n\n',
  );
}

function changeText({ text, ownersDecision }: Change): string {
  return ownersDecision ? `${text} (the owner's decision)` : text;
}
