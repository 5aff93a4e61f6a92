import type { Findings } from '../engine/experiment/result.js';
import { serve } from '../platform/threads/serve.js';
import type { ChartChoices, ChartFormat } from '../reports/chart-choices.js';
import { chartSpec } from '../reports/chart-spec.js';
import type { Reported, ReportedPoint } from '../reports/measure.js';
import { renderChart } from '../reports/render-chart.js';

interface ChartOrder {
  readonly scenario: Reported;
  /** Lists of points as JSON text, which the main thread is spared from parsing. */
  readonly pages: readonly string[];
  readonly findings: Findings;
  readonly choices: ChartChoices;
  readonly format: ChartFormat;
}

const methods = {
  draw({ scenario, pages, findings, choices, format }: ChartOrder): Promise<string | Uint8Array> {
    const points = pages.flatMap((page) => JSON.parse(page) as ReportedPoint[]);
    return renderChart(chartSpec(scenario, points, choices, findings), format);
  },
};

export type ChartThreadMethods = typeof methods;

serve(methods);
