import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '../../engine/core/input-error.js';
import { parseInput } from '../../engine/schema/validation.js';
import type { Result } from '../../engine/experiment/result.js';
import type { Scenario } from '../../engine/experiment/scenario.js';
import { chartChoicesSchema, type ChartChoices } from '../../reports/chart-choices.js';
import type { ChartFormat } from '../../reports/chart-choices.js';
import { chartSpec, checkChartChoices, mayShowTime } from '../../reports/chart-spec.js';
import { renderChart } from '../../reports/render-chart.js';
import { checkWritable } from './writable.js';

const FORMATS: Record<string, ChartFormat | undefined> = {
  '.svg': 'svg',
  '.png': 'png',
  '.json': 'vega-lite',
};

/** A chart to be drawn once the points are in. Its options are checked before the work. */
export class ChartFile {
  private constructor(
    private readonly path: string,
    private readonly format: ChartFormat,
    private readonly scenario: Scenario,
    private readonly choices: ChartChoices,
  ) {}

  static async prepare(path: string, scenario: Scenario, flags: object): Promise<ChartFile> {
    const format = FORMATS[extname(path).toLowerCase()];
    if (!format) throw InputError.at('--chart', 'expected a file name ending .svg, .png or .json');
    await checkWritable(path, '--chart');
    const choices = parseInput(chartChoicesSchema, flags);
    checkChartChoices(scenario, choices);
    return new ChartFile(path, format, scenario, choices);
  }

  get needsDetails(): boolean {
    return mayShowTime(this.scenario, this.choices);
  }

  async write({ points, ...findings }: Result): Promise<void> {
    const spec = chartSpec(
      this.scenario,
      points.map((point, index) => ({ ...point, index })),
      this.choices,
      findings,
    );
    await writeFile(this.path, await renderChart(spec, this.format));
  }
}
