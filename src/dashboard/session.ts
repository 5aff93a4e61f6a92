import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { get, graphql } from './client/http.js';
import type { Model, Page } from './client/types.js';
import { withoutOldNames } from './old-names.js';

/** What every page needs, and what does not change while a key is signed in. */
export interface Session {
  readonly models: Model[];
  readonly team: { readonly id: string; readonly name: string };
  /** False for a read-only key, which is offered nothing that would be refused. */
  readonly mayWrite: boolean;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session => useContext(SessionContext) as Session;

export async function loadSession(): Promise<Session> {
  type Who = { team: Session['team']; caller: { readOnly: boolean } };
  const [{ items }, { team, caller }] = await Promise.all([
    get<Page<Model>>('v1/models'),
    graphql<Who>('{ team { id name } caller { readOnly } }'),
  ]);
  return { models: items.map(withoutOldNames), team, mayWrite: !caller.readOnly };
}
