import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { go } from '../address.js';
import { get, tracePath } from '../client/http.js';
import type { Trace } from '../client/types.js';
import { useAction, useLoad } from '../hooks.js';
import { DeleteButton } from '../parts/delete-button.js';
import { Heading } from '../parts/heading.js';
import { Waiting } from '../parts/notices.js';
import { useSession } from '../session.js';
import { showTime } from '../values.js';
import { Profile } from './profile.js';
import { UploadForm } from './upload-form.js';

export function TracePage({ id }: { id: string }): VNode {
  const { value: trace, error } = useLoad(() => get<Trace>(tracePath(id)), [id]);
  const { mayWrite } = useSession();
  const [isRereading, setRereading] = useState(false);
  const action = useAction();
  if (!trace) return <Waiting error={error} />;

  const { name, kind, format, summary, createdAt } = trace;
  const vendor = summary.vendor ? ` from ${String(summary.vendor)}` : '';
  const about = `A ${kind} trace${vendor}, read as ${format} · ${showTime(createdAt)}`;
  return (
    <>
      <Heading title={name} about={about} error={action.error}>
        {mayWrite && (
          <>
            {kind === 'requests' && (
              <a class="button primary" href={`#/advice?trace=${trace.id}`}>
                Get advice
              </a>
            )}
            <a class="button" href={`#/new?trace=${trace.id}`}>
              Use in an experiment
            </a>
            <button aria-expanded={isRereading} onClick={() => setRereading(!isRereading)}>
              {summary.tokens ? 'Read without its tokens' : 'Change reader options'}
            </button>
          </>
        )}
        <DeleteButton
          path={tracePath(id)}
          question={`Delete the trace “${name}”?`}
          action={action}
          onDone={() => go('traces')}
        />
      </Heading>
      {isRereading && <UploadForm again={trace} />}
      <Profile trace={trace} />
    </>
  );
}
