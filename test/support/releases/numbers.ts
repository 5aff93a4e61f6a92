/**
 * Results that a later engine gives differently, because the earlier one was wrong. They are excused
 * against releases before `engine`. Name as few of the scenario's metrics as will do.
 */
const CORRECTIONS = [
  {
    engine: 2,
    scenario: /^replay of a sample$/,
    metrics: /^(hitRatio|byteHitRatio|hits|misses|missedBytes|meanOriginRate)$/,
    why: 'A sampled log was scaled in a way that gave hits to an empty cache.',
  },
  {
    engine: 2,
    scenario: /^edge on a log$/,
    metrics: /^revenuePerHour$/,
    why: 'Revenue was measured over another window than traffic and cost.',
  },
];

/** The engines that draw other random numbers than the one before. */
const REDRAWN = [2];

const ROUNDING = 1e-9;

/** With eight replications, one comparison in some thousands passes this by chance. */
const HALF_WIDTHS = 1.5;

/** The interval of a single run is the error of a sampled log, and the sample is always the same. */
const halfWidth = ({ ci95, n }) => (ci95 && n > 1 ? (ci95[1] - ci95[0]) / 2 : 0);

/**
 * How an experiment's numbers differ from a release's. They must be the same, or where the random
 * numbers have changed since, agree within the intervals of their replications.
 */
export function changedNumbers(released, current) {
  const hasPassed = (engine: number) =>
    released.engineVersion < engine && engine <= current.engineVersion;
  const sameDraws = !REDRAWN.some(hasPassed);
  const isCorrected = (metric: string) =>
    CORRECTIONS.some(
      ({ engine, scenario, metrics }) =>
        hasPassed(engine) && scenario.test(released.name) && metrics.test(metric),
    );
  const numbersOf = ({ metrics = {}, solution = undefined } = {}) =>
    solution ? { ...metrics, solution: { mean: solution.value } } : metrics;

  return released.points.flatMap((point, index: number) =>
    Object.entries(numbersOf(point)).flatMap(([metric, before]) => {
      const after = numbersOf(current.points[index])[metric];
      const place = `${released.name}, point ${index}: ${metric}`;
      if (!after) return [`${place} is gone`];
      const noise = sameDraws ? 0 : HALF_WIDTHS * (halfWidth(before) + halfWidth(after));
      const agrees = Math.abs(after.mean - before.mean) <= noise + ROUNDING * Math.abs(before.mean);
      return agrees || isCorrected(metric) ? [] : [`${place} was ${before.mean}, is ${after.mean}`];
    }),
  );
}

/** The rows of a CSV text by the names of their columns, among which new ones may stand. */
export function csvRows(text: string) {
  const cellsOf = (line: string) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  const [header, ...rows] = text.trimEnd().split('\n').map(cellsOf);
  const named = (cells: string[]) => Object.fromEntries(header.map((name, i) => [name, cells[i]]));
  return [header, ...rows].map(named);
}
