/** What a real cache logged for a request. Stored traces hold these numbers, so they never change. */
export const CacheStatus = {
  unknown: 0,
  hit: 1,
  stale: 2,
  /** Served after waiting for another request's fetch. */
  waited: 3,
  miss: 4,
  expired: 5,
  revalidated: 6,
  /** Passed or bypassed: the cache was not asked. */
  passed: 7,
} as const;

export type CacheStatus = (typeof CacheStatus)[keyof typeof CacheStatus];

export function isLoggedHit(status: number): boolean {
  return status >= CacheStatus.hit && status <= CacheStatus.waited;
}
