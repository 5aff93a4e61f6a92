import { once } from 'node:events';
import { InputError } from '../../engine/core/input-error.js';
import type { Plan } from '../../engine/experiment/plan.js';
import type { Result } from '../../engine/experiment/result.js';
import { warningText, wrapped } from '../../reports/warning-text.js';
import type { ChartFile } from './chart-file.js';
import { optimizeText } from './optimize-text.js';
import { chartFlags, type OutputOptions } from './output-options.js';
import { resultTable, shownMetrics } from './result-table.js';
import { printable } from './table.js';

const WARNING_WIDTH = 98;

/** Gives a result as the options ask. It is made first, so that a bad option costs no work. */
export class ResultOutput {
  private constructor(
    private readonly plan: Plan,
    private readonly options: OutputOptions,
    private readonly chart?: ChartFile,
  ) {}

  static async prepare(plan: Plan, options: OutputOptions): Promise<ResultOutput> {
    shownMetrics(plan.model, options.metrics);
    const flags = chartFlags(options);
    if (options.chart === undefined) {
      const [flag] = Object.keys(flags);
      if (flag) throw InputError.at(flag, 'is a chart option; give --chart FILE too');
      return new ResultOutput(plan, options);
    }
    const { ChartFile } = await import('./chart-file.js');
    const chart = await ChartFile.prepare(options.chart, plan.scenario, flags);
    return new ResultOutput(plan, options, chart);
  }

  get needsDetails(): boolean {
    return Boolean(this.options.json || this.chart?.needsDetails);
  }

  async write(result: Result): Promise<void> {
    // The chart goes first, since a reader such as `head` may end the process. If it cannot be
    // drawn, the result of the work is still printed.
    try {
      await this.chart?.write(result);
    } finally {
      for await (const text of this.text(result)) {
        if (!process.stdout.write(text)) await once(process.stdout, 'drain');
      }
    }
  }

  private async *text(result: Result): AsyncGenerator<string> {
    const { plan, options } = this;
    const { points, warnings, evaluations, best } = result;
    if (options.csv) {
      const { csvChunks } = await import('../../reports/csv.js');
      yield* csvChunks(plan.scenario, [points], best);
      process.stderr.write(warningLines(result, true));
    } else if (options.json) {
      // A point at a time, since the whole of a large result may not fit in one string.
      const head = { model: plan.model.name, warnings, ...(plan.problem && { evaluations, best }) };
      yield `${JSON.stringify(head).slice(0, -1)},"points":[`;
      for (const [index, point] of points.entries()) {
        yield `${index > 0 ? ',' : ''}\n${JSON.stringify(point)}`;
      }
      yield '\n]}\n';
    } else {
      const table = plan.problem
        ? optimizeText(plan, plan.problem, result, options.metrics)
        : resultTable(plan, points, options.metrics);
      yield `${table}\n`;
      if (warnings.length > 0) process.stderr.write(`\n${warningLines(result, !plan.problem)}`);
    }
  }
}

function warningLines({ warnings, points }: Result, rows: boolean): string {
  return warnings
    .map((warning) => printable(warningText(warning, points.length, { rows })))
    .map((text) => `${wrapped(text, WARNING_WIDTH).join('\n  ')}\n`)
    .join('');
}
