import { graphql } from '../client/http.js';
import type { Summary } from '../client/types.js';
import type { Compared, MatchedRow } from './comparison.js';

export interface Difference extends Summary {
  readonly paired: boolean;
  readonly significant: boolean | null;
  readonly note: string | null;
}

/** For each experiment, its difference from the first in the rows where both have the metric. */
export function differencesFromFirst(
  compared: readonly Compared[],
  rows: readonly MatchedRow[],
  metric: string,
): Promise<Map<MatchedRow, Difference>[]> {
  const column = async (at: number): Promise<Map<MatchedRow, Difference>> => {
    const both = rows.filter(({ points }) => [0, at].every((i) => points[i]?.metrics[metric]));
    if (at === 0 || both.length === 0) return new Map();
    const fields = both.map(({ points }, row) => {
      const [a, b] = [`$a, index: ${points[at]?.index}`, `$b, index: ${points[0]?.index}`];
      return `d${row}: pairedDifference(metric: $metric, a: {experimentId: ${a}}, b: {experimentId: ${b}}) {
        mean ci95 paired significant note
      }`;
    });
    const answers = await graphql<Record<string, Difference>>(
      `query ($metric: String!, $a: ID!, $b: ID!) { ${fields.join('\n')} }`,
      { metric, a: compared[at].experiment.id, b: compared[0].experiment.id },
    );
    return new Map(both.map((row, i) => [row, answers[`d${i}`]]));
  };
  return Promise.all([...compared.keys()].map(column));
}
