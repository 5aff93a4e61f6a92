import type { Fields, Scenario } from '../client/types.js';

/** A stored scenario as it would be written in a file. */
export function documentOf({ id, revision, createdAt, updatedAt, ...document }: Scenario): Fields {
  return document;
}
