/** What a cache did with a request: one of three kinds of hit, or the cause of a miss. */
export const Outcome = {
  hit: 0,
  stale: 1,
  /** Served after waiting for another request's fetch. */
  collapsed: 2,
  cold: 3,
  capacity: 4,
  expiry: 5,
  idle: 6,
  admission: 7,
  concurrent: 8,
} as const;

export type Outcome = (typeof Outcome)[keyof typeof Outcome];

export const OUTCOME_COUNT = Object.keys(Outcome).length;

export const CAUSES = ['cold', 'capacity', 'expiry', 'idle', 'admission', 'concurrent'] as const;
export type Cause = (typeof CAUSES)[number];

export function isHit(outcome: number): boolean {
  return outcome < Outcome.cold;
}
