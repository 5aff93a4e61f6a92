import type { Advice, Alternative, Change } from '../../engine/advice/advice.js';
import { duration, listed } from '../../engine/advice/words.js';
import { formatValue } from '../../engine/core/format.js';
import { scenarioYaml } from '../../reference/scenario-yaml.js';
import { renderChart } from '../render-chart.js';
import { adviceChart, type AdviceChart } from './charts.js';
import { html, trusted, type Markup } from './html.js';
import { STYLE } from './style.js';
import { comparison, fitLine, labelOf, logLine, machinesLine, type Cell } from './tables.js';

export const REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** One HTML file, which loads nothing and runs nothing. */
export async function adviceReport(advice: Advice): Promise<string> {
  const { name, answer, caveat, fit, best, curve, machines, alternatives, warnings } = advice;
  const chart = async (kind: AdviceChart, title: string): Promise<Markup | null> => {
    const spec = adviceChart(advice, kind);
    const svg = spec && trusted((await renderChart(spec, 'svg')) as string);
    return svg && html`<figure role="img" aria-label="${title}">${svg}</figure>`;
  };
  const titles = {
    curve: `${labelOf(curve.metric)} by size`,
    misses: fit ? 'Why the cache misses today' : 'Why the recommended cache would miss',
    overTime: "How well the model reproduces today's cache",
  };
  const misses = await chart('misses', titles.misses);
  const sections = [
    section(fit ? 'Today and recommended' : 'Recommended', comparisonTable(advice)),
    section(
      'What to change',
      html`<ul>
          ${best.changes.map((change) => html`<li>${changeText(change)}</li>`)}
        </ul>
        <pre>${best.config}</pre>`,
    ),
    machines && section('Machines', html`<p>${machinesLine(machines)}</p>`),
    section(titles.curve, await chart('curve', titles.curve)),
    misses && section(titles.misses, misses),
    section(
      titles.overTime,
      html`<p>${fitLine(advice)} ${fit && `It found ${listed(fit.settings)}.`}</p>
        ${await chart('overTime', titles.overTime)}`,
    ),
    alternatives.length > 0 && section('Alternatives', alternativesTable(alternatives)),
    warnings.length > 0 &&
      section(
        'Warnings',
        warnings.map(({ code, message }) => html`<p class="notice"><b>${code}:</b> ${message}</p>`),
      ),
    section('Reproduce it', reproduction(advice)),
  ];
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="${trusted(REPORT_POLICY)}" />
        <title>Cache advice: ${name}</title>
        ${trusted(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <main>
          ${caveat && html`<p class="notice"><b>Read this first.</b> ${caveat}</p>`}
          <h1>${answer}</h1>
          <p class="log soft"><b>${name}</b>: ${logLine(advice)}</p>
          ${sections}
          <footer>Simulated by Reelsim from this log alone.</footer>
        </main>
      </body>
    </html>`.text;
}

function section(title: string, body: Markup | Markup[] | null): Markup {
  return html`<section>
    <h2>${title}</h2>
    ${body}
  </section>`;
}

function changeText({ text, ownersDecision }: Change): Markup {
  return html`${text} ${ownersDecision && html`<span class="tag">the owner's decision</span>`}`;
}

function comparisonTable(advice: Advice): Markup {
  const { today, log, intervals } = advice;
  const cell = ([value, interval]: Cell = ['']): Markup =>
    html`<b>${value}</b> <small>${interval}</small>`;
  const rows = comparison(advice).map(
    (row) =>
      html`<tr>
        <th scope="row">${row.label}</th>
        ${today && html`<td>${cell(row.today)}</td>`}
        <td class="recommended">${cell(row.recommended)}</td>
      </tr>`,
  );
  const { requests, seconds } = log.warmup;
  const warmup = `The first ${formatValue(requests)} requests (${duration(seconds)}) only warm the cache.`;
  return html`<table>
      <thead>
        <tr>
          <td></td>
          ${today && html`<th>Today, as fitted</th>`}
          <th>Recommended</th>
        </tr>
      </thead>
      <tbody>
        ${rows}
      </tbody>
    </table>
    <p><small>${requests > 0 && warmup} ${intervals}</small></p>`;
}

function alternativesTable(alternatives: readonly Alternative[]): Markup {
  const rows = alternatives.map(
    (alternative) =>
      html`<tr>
        <th scope="row">
          ${changeText(alternative)}
          ${!alternative.available && html`<span class="tag">needs another server</span>`}
        </th>
        <td>${alternative.effect}</td>
      </tr>`,
  );
  return html`<table>
    <thead>
      <tr>
        <th>Instead</th>
        <th>Beside the recommendation</th>
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

function reproduction({ scenario }: Advice): Markup {
  return html`<p>
      This scenario gives the recommended figures. Change it to ask your own questions.
    </p>
    <pre>${scenarioYaml(scenario)}</pre>`;
}
