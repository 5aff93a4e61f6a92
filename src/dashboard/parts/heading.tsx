import type { ComponentChildren, VNode } from 'preact';
import { useTitle } from '../hooks.js';
import { ErrorNotice } from './notices.js';

interface Props {
  readonly title: string;
  readonly description?: string | null;
  /** Small print under the title. */
  readonly about?: ComponentChildren;
  /** Why one of the actions failed. */
  readonly error?: Error;
  /** The actions. */
  readonly children?: ComponentChildren;
}

/** The top of a page, which also names its tab. */
export function Heading({ title, description, about, error, children }: Props): VNode {
  useTitle(title);
  return (
    <>
      <div class="heading">
        <div>
          <h1>{title}</h1>
          {description && <p>{description}</p>}
          {about && <p class="quiet">{about}</p>}
        </div>
        <div class="actions">{children}</div>
      </div>
      <ErrorNotice error={error} />
    </>
  );
}
