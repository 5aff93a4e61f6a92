import { useEffect, useState } from 'preact/hooks';
import { withQuery } from './client/http.js';

const VIEW_CHANGED = 'viewchange';

/** The choices that a page's address holds after its `?`. One that is absent has its default. */
export type View = Readonly<Record<string, string | undefined>>;

export function currentAddress(): { path: string; query: URLSearchParams } {
  const [path, ...search] = location.hash.replace(/^#\/?/, '').split('?');
  return { path, query: new URLSearchParams(search.join('?')) };
}

export function go(path: string): void {
  location.hash = `#/${path}`;
}

/** Changes the address in place, so that Back leaves the page and a link gives the same view. */
export function changeView(changes: View): void {
  const { path, query } = currentAddress();
  const kept = [...query].filter(([name]) => !Object.hasOwn(changes, name));
  history.replaceState(null, '', `#/${withQuery(path, [...kept, ...Object.entries(changes)])}`);
  dispatchEvent(new Event(VIEW_CHANGED));
}

export function useView(): View {
  const read = (): View => Object.fromEntries(currentAddress().query);
  const [view, setView] = useState(read);
  useEffect(() => {
    const follow = (): void => setView(read);
    addEventListener(VIEW_CHANGED, follow);
    return () => removeEventListener(VIEW_CHANGED, follow);
  }, []);
  return view;
}

/** The cursors of the pages that a reader has gone through, so that they can go back. */
export interface Cursors {
  readonly current?: string;
  readonly pagesBefore: number;
  readonly forward: (cursor: string) => void;
  readonly back: () => void;
}

export function useCursors(): Cursors {
  const cursors = useView().after?.split(' ') ?? [];
  const show = (next: string[]): void => changeView({ after: next.join(' ') });
  return {
    current: cursors.at(-1),
    pagesBefore: cursors.length,
    forward: (cursor) => show([...new Set([...cursors, cursor])]),
    back: () => show(cursors.slice(0, -1)),
  };
}

/** Changes what a list holds or its order, and so goes back to its first page. */
export function changeList(changes: View): void {
  changeView({ ...changes, after: undefined });
}

export interface Order {
  readonly id: string;
  readonly descending: boolean;
}

/** `sort=name` ascends and `sort=-name` descends. */
export function readOrder(sort?: string): Order | undefined {
  return sort ? { id: sort.replace(/^-/, ''), descending: sort.startsWith('-') } : undefined;
}
