import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/reelsim.js';

export const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

export const filesIn = (folder: string, ending: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name))
    .sort();

/** What a reader of the page would do: save a file, or run a command and see what it prints. */
export type Step = { file: string; text: string } | { command: string; printed?: string };

/**
 * A block is saved if the text before it says "Save this as `name`", or if it is a scenario with a
 * name. A plain block is printed output if it opens with "$ command", or follows an `sh` block in
 * the same section.
 */
export function stepsOf(markdown: string) {
  const steps: Step[] = [];
  let lastScript: { command: string; printed?: string } | undefined;
  for (const [, before, language, text] of markdown.matchAll(/(.*?)^```(\w*)\n(.*?)^```$/gms)) {
    const script = /^#/m.test(before) ? undefined : lastScript;
    const name = language === 'yaml' ? /^name: ([\w-]+)$/m.exec(text)?.[1] : undefined;
    const file = /Save this as `([\w.-]+)`/.exec(before)?.[1] ?? (name && `${name}.yaml`);
    const [, command, printed] = /^\$ (.*?)\n(.*)/s.exec(text) ?? [];
    lastScript = language === 'sh' ? { command: text } : undefined;
    if (lastScript) steps.push(lastScript);
    else if (file) steps.push({ file, text });
    else if (language === '' && command) steps.push({ command, printed });
    else if (language === '' && script) script.printed = text;
  }
  return steps;
}

/** The printed lines that the output lacks, taken in order. Spacing is free, and … is anything. */
export function missingLines(printed: string, output: string) {
  const linesOf = (text: string) =>
    text
      .split('\n')
      .map((line) => line.trim().replace(/\s+/g, ' '))
      .filter(Boolean);
  const actual = linesOf(output);
  let next = 0;
  return linesOf(printed).filter((line) => {
    if (line === '…') return false;
    const pattern = line.replace(/[^\w\s…]/g, '\\$&').replaceAll('…', '.*');
    const at = actual.findIndex((one, i) => i >= next && new RegExp(`^${pattern}$`).test(one));
    if (at >= 0) next = at + 1;
    return at < 0;
  });
}

/** Whether one line of the page has these values in this order, each as precisely as it is printed. */
export function states(markdown: string, values: number[]) {
  return markdown.split('\n').some((line) => {
    let found = 0;
    for (const [text] of line.matchAll(/(?<![\w.])−?\d+(,\d{3})*(\.\d+)?/g)) {
      if (found < values.length && isRounding(text, values[found])) found++;
    }
    return found === values.length;
  });
}

/** The zeros that end a whole number may be rounding, from its fourth digit on. */
function isRounding(text: string, value: number) {
  const digits = text.replaceAll(',', '').replace('−', '-');
  const decimals =
    digits.split('.')[1]?.length ?? -(/^-?\d{3}\d*?(0*)$/.exec(digits)?.[1].length ?? 0);
  return Math.abs(Number(digits) - value) <= 0.5001 * 10 ** -decimals;
}
