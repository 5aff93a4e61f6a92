import type { PointResult } from '../../engine/experiment/point-result.js';
import type { Transaction } from '../../platform/database/database.js';
import { EVERY_POINT, FAILED, paramEntries, paramEntry, toIndexed } from './indexed-values.js';

type IndexedPoint = Omit<PointResult, 'details'> & { readonly index: number };

const MAX_SWEPT_ENTRIES = 50;
const MAX_FIXED_ENTRIES = 500;

type Entry = readonly [name: string, value: unknown];

interface Frozen {
  readonly params: object;
  readonly sweepKeys: string[];
  /** The parameter that a goal varies. */
  readonly vary: string | null;
}

/** Adds points to the index. With an experiment's first go the parameters that it does not sweep. */
export async function indexPoints(
  transaction: Transaction,
  experimentId: string,
  points: readonly IndexedPoint[],
  areFirst: boolean,
): Promise<void> {
  const needsFrozen = areFirst || points.some((point) => point.solution);
  const frozen = needsFrozen ? await frozenOf(transaction, experimentId) : undefined;
  const entries = points.map((point): [number, Entry[]] => [
    point.index,
    pointEntries(point, frozen?.vary),
  ]);
  if (areFirst && frozen) entries.push([EVERY_POINT, fixedEntries(frozen)]);
  const rows = entries.flatMap(([point, named]) =>
    named.map(([name, value]) => ({ name, point, ...toIndexed(value) })),
  );
  // In the order of the index, the rows that a filter reads lie together on few pages.
  await transaction.$executeRaw`
    INSERT INTO "PointValue" ("experimentId", name, number, text, point)
    SELECT ${experimentId}::uuid, name, number, text, point
    FROM json_populate_recordset(NULL::"PointValue", ${JSON.stringify(rows)}::json)
    ORDER BY name, number, text`;
}

async function frozenOf(transaction: Transaction, id: string): Promise<Frozen> {
  const [frozen] = await transaction.$queryRaw<Frozen[]>`
    SELECT coalesce(abridged -> 'params', params) AS params, "sweepKeys",
      coalesce(abridged -> 'scenario', scenario) #>> '{solve,vary}' AS vary
    FROM "Experiment" WHERE id = ${id}::uuid`;
  return frozen;
}

function pointEntries(
  { params, metrics, solution, error }: IndexedPoint,
  vary: string | null | undefined,
): Entry[] {
  const varied = vary ? { [vary]: solution?.met ? solution.value : null } : {};
  return [
    ...Object.entries(metrics).map(([name, { mean }]): Entry => [name, mean]),
    ...paramEntries({ ...params, ...varied }, MAX_SWEPT_ENTRIES),
    ...(error ? [[FAILED, true] as const] : []),
  ];
}

/** The first point's parameters, but for those that can differ at other points. */
function fixedEntries({ params, sweepKeys, vary }: Frozen): Entry[] {
  const varying = [...sweepKeys, ...(vary ? [vary] : [])].map(paramEntry);
  return [...paramEntries(params, MAX_FIXED_ENTRIES)].filter(
    ([name]) => !varying.some((key) => `${name}.`.startsWith(`${key}.`)),
  );
}
