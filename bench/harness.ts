/** One measured figure, and the target that it is held against. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** Prints a figure. A missed target is reported and never fails the run: machines are noisy. */
export function report({ name, value, unit, atLeast, atMost }: Figure): void {
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const bound = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  const target = (atLeast ?? atMost) === undefined ? '' : `${bound}: ${met ? 'met' : 'MISSED'}`;
  const measured = `${Number(value.toPrecision(3))} ${unit}`;
  console.log(`${name.padEnd(68)} ${measured.padEnd(22)} ${target}`.trimEnd());
}

/** Prints the median of several turns, with their spread. */
export function reportTurns(figure: Omit<Figure, 'value'>, values: readonly number[]): void {
  const spread = [Math.min(...values), Math.max(...values)].map((value) => value.toPrecision(3));
  report({ ...figure, name: `${figure.name} (${spread.join(' to ')})`, value: median(values) });
}

/** The median processor seconds of `work`, after one round to warm the compiler. */
export function cpuSeconds(work: () => unknown, rounds = 5): number {
  work();
  const times = Array.from({ length: rounds }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  });
  return median(times);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median seconds of `work` by the clock, for time that is spent in other processes. */
export async function wallSeconds(work: () => unknown, rounds = 1): Promise<number> {
  const times = [];
  while (times.length < rounds) {
    const start = performance.now();
    await work();
    times.push((performance.now() - start) / 1000);
  }
  return median(times);
}
