import type { VNode } from 'preact';
import { request } from '../client/http.js';
import type { Action } from '../hooks.js';
import { useSession } from '../session.js';

interface Props {
  readonly path: string;
  readonly question: string;
  readonly action: Action;
  readonly onDone: () => void;
  readonly verb?: string;
  /** What it deletes, where a page has several of these. */
  readonly of?: string;
}

export function DeleteButton(props: Props): VNode | null {
  const { path, question, action, onDone, verb = 'Delete', of } = props;
  if (!useSession().mayWrite) return null;
  const remove = (): void => {
    if (confirm(question)) action.run(() => request('DELETE', path).then(onDone));
  };
  return (
    <button aria-label={of && `${verb} ${of}`} onClick={remove}>
      {verb}
    </button>
  );
}
