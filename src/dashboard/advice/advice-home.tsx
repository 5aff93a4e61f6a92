import type { VNode } from 'preact';
import { useView } from '../address.js';
import { get, tracePath } from '../client/http.js';
import { ADVICE, type Trace } from '../client/types.js';
import { ExperimentList } from '../experiments/experiment-list.js';
import { useLoad } from '../hooks.js';
import { Heading } from '../parts/heading.js';
import { Waiting } from '../parts/notices.js';
import { useSession } from '../session.js';
import { AdviceForm, type Start } from './advice-form.js';
import { requestOf } from './request.js';

/** The first page. `?trace=` starts from a stored log, and `?from=` from an earlier advice. */
export function AdviceHome(): VNode {
  const { mayWrite } = useSession();
  const { trace, from } = useView();
  const { value: start, error } = useLoad(async (): Promise<Start> => {
    if (from) return requestOf(from);
    return trace ? { trace: await get<Trace>(tracePath(trace)) } : {};
  }, []);
  return (
    <>
      <Heading
        title="What should your cache change?"
        about="Give it last night’s log. It works out what your cache does today, and finds the cheapest way to your goal."
      />
      {mayWrite && (start ? <AdviceForm {...start} /> : <Waiting error={error} />)}
      <section class="card">
        <h2>Earlier advice</h2>
        <ExperimentList
          label="Advice"
          filter={{ model: ADVICE }}
          without={['model', 'runs']}
          empty={
            <>
              None yet.{' '}
              {mayWrite && (
                <>
                  With no log at hand, <a href="#/new">start from an example</a>.
                </>
              )}
            </>
          }
        />
      </section>
    </>
  );
}
