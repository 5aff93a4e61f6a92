import { coldStart, type ColdRun, type ColdStart } from '../workload/cold-start.js';
import type { Demand } from '../workload/demand.js';
import { shortRun } from '../workload/warmup.js';

/** What a model knows of its run that could make the result mislead. */
export interface Circumstances {
  /** Set if viewers hold something while they watch, so that the load takes time to build up. */
  readonly hasLoad: boolean;
  /** Given if the caches start empty. */
  readonly cold?: Omit<ColdRun, 'bytesOf'> & Partial<ColdRun>;
}

/** The warnings and ceilings of a simulated run. */
export function caveats(demand: Demand, { hasLoad, cold }: Circumstances): ColdStart {
  const viewers = demand.viewers();
  const { window } = viewers;
  const bytesOf = (row: number): number => viewers.bytesOf(row);
  const start = cold && coldStart(viewers, window.firstRow, { bytesOf, ...cold });
  const short = hasLoad ? shortRun(window, (row) => viewers.secondsOf(row)) : [];
  return { ...start, warnings: [...demand.warnings, ...short, ...(start?.warnings ?? [])] };
}
