import { useEffect, useState } from 'preact/hooks';
import { useCursors, type Cursors, type View } from './address.js';
import { get, withQuery } from './client/http.js';
import type { Page } from './client/types.js';

export interface Loaded<T> {
  /** The latest answer, which stays while the next is on its way. */
  readonly value?: T;
  readonly error?: Error;
}

/** Loads again whenever `inputs` change, after `delayMs` of quiet. A late answer is dropped. */
export function useLoad<T>(load: () => Promise<T>, inputs: unknown[], delayMs = 0): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T>>({});
  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(() => {
      load().then(
        (value) => wanted && setLoaded({ value }),
        (error: Error) => wanted && setLoaded({ error }),
      );
    }, delayMs);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, inputs);
  return loaded;
}

export interface Action {
  readonly busy: boolean;
  readonly error?: Error;
  /** Does nothing while earlier work is under way, so a double click submits once. */
  readonly run: (work: () => Promise<unknown>) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  const run: Action['run'] = (work) => {
    if (state.busy) return;
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (error: Error) => setState({ busy: false, error }),
    );
  };
  return { ...state, run };
}

export interface Listed<Item> extends Loaded<Page<Item>> {
  readonly cursors: Cursors;
  readonly reload: () => void;
}

const BUSY_REFRESH_MS = 2000;
const IDLE_REFRESH_MS = 15_000;

/**
 * One page of the list that `name` stands for. It is read again now and then, and more often while
 * an item is busy.
 */
export function usePages<Item>(
  name: string,
  load: (cursor?: string) => Promise<Page<Item>>,
  isBusy?: (item: Item) => boolean,
): Listed<Item> {
  const cursors = useCursors();
  const [version, setVersion] = useState(0);
  const reload = (): void => setVersion((count) => count + 1);
  const loaded = useLoad(() => load(cursors.current), [name, cursors.current, version]);
  useEffect(() => {
    const busy = isBusy && loaded.value?.items.some(isBusy);
    const timer = setTimeout(reload, busy ? BUSY_REFRESH_MS : IDLE_REFRESH_MS);
    return () => clearTimeout(timer);
  }, [loaded]);
  return { ...loaded, cursors, reload };
}

export function useList<Item>(
  path: string,
  query: View = {},
  isBusy?: (item: Item) => boolean,
): Listed<Item> {
  const load = (cursor?: string): Promise<Page<Item>> =>
    get(withQuery(path, { limit: '25', ...query, cursor }));
  return usePages(withQuery(path, query), load, isBusy);
}

export function useTitle(title = ''): void {
  useEffect(() => {
    document.title = title ? `${title} · Reelsim` : 'Reelsim';
  }, [title]);
}
