import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { go } from '../address.js';
import { ApiError, post } from '../client/http.js';
import type { Experiment, Fields, Trace } from '../client/types.js';
import { faultsByField, moved, readDraft, toDraft } from '../editor/draft.js';
import { useAction } from '../hooks.js';
import { paramAt, paramsOf } from '../model-params.js';
import { faultsOf, Picker, TextField } from '../parts/field.js';
import { useSession } from '../session.js';
import { DropZone } from '../traces/drop-zone.js';
import { ReaderOptions, useReaderOptions, type Options } from '../traces/reader-options.js';
import { useUpload } from '../traces/use-upload.js';
import { readGoals, writeGoals } from './goals.js';
import { GoalField } from './request.js';

export interface Start {
  /** A stored log, which stands until files are chosen. */
  readonly trace?: Trace;
  readonly params?: Fields;
}

const NOT_FOR_LOGS = ['fps', 'rendition', 'segmentLength', 'duration'];

const HINTS = {
  warmup: 'Requests, or a time such as 2h, that only warm the cache',
  'machine.link': 'What one machine can send, such as 25Gbit/s. With it, machines are counted',
  'machine.disks': 'Disks in one machine',
  'machine.disk': 'ssd or hdd',
};

export function AdviceForm({ trace: stored, params = {} }: Start): VNode {
  const cdn = useSession().models.find(({ name }) => name === 'cdn');
  const { busy, error, run } = useAction();
  const upload = useUpload();
  const offered = useReaderOptions().filter(({ name }) => !NOT_FOR_LOGS.includes(name));
  const [options, setOptions] = useState<Options>({});
  const [goals, setGoals] = useState(writeGoals(params.goals));
  const [more, setMore] = useState(() =>
    moved(toDraft(params), (path) => !/^(trace|goals|prices$)/.test(path) && path),
  );

  const submit = (event: Event): void => {
    event.preventDefault();
    run(async () => {
      const { scenario: rest, issues } = readDraft(more);
      if (!rest) throw new ApiError('A field cannot be read.', issues);
      const trace = stored && upload.files.length === 0 ? stored : await upload.send(options);
      const request = { ...rest, trace: trace.id, goals: readGoals(goals) };
      go(`advice/${(await post<Experiment>('v1/advice', request)).id}`);
    });
  };

  const prices = (cdn ? paramsOf(cdn) : []).filter(({ path }) => path.startsWith('prices.'));
  const hints: Record<string, string> = {
    ...HINTS,
    ...Object.fromEntries(prices.map((row) => [row.path, row.description])),
  };
  const paths = [...new Set([...Object.keys(hints), ...Object.keys(more)])];
  const own = ['goals', 'server', ...paths];
  const issues = error instanceof ApiError ? error.issues : [];
  const faults =
    issues.length > 0
      ? faultsByField([...own, ...offered.map(({ name }) => name)], issues)
      : faultsOf(error, []);
  const field = (path: string) => ({
    label: path,
    value: more[path] ?? '',
    errors: faults.get(path),
  });
  const set = (path: string) => (text: string) => setMore({ ...more, [path]: text });
  const isOpen = own.slice(1).some((path) => faults.has(path));
  return (
    <form class="card advice-form" onSubmit={submit}>
      <DropZone
        invitation={
          stored
            ? `Using ${stored.name}, unless you drop another log`
            : 'Drop your cache’s log here'
        }
        files={upload.files}
        errors={faults.get('')}
        onChoose={upload.choose}
      />
      <div class="inline">
        <GoalField
          value={goals}
          errors={faults.get('goals')?.map((text) => text.replace(/^\d+: /, ''))}
          onText={setGoals}
        />
        <button class="primary" aria-disabled={busy}>
          Get advice
        </button>
      </div>
      <div class="actions progress">{upload.progress}</div>
      <details ref={(details) => void (isOpen && details?.setAttribute('open', ''))}>
        <summary>Server, prices and machines</summary>
        <div class="grid">
          <Picker
            {...field('server')}
            hint="Only what it can do is recommended"
            none="As the log shows"
            options={(cdn && paramAt(cdn, 'edge.server')?.values) ?? []}
            onPick={set('server')}
          />
          {paths
            .filter((path) => path !== 'server')
            .map((path) => (
              <TextField {...field(path)} hint={hints[path]} onText={set(path)} />
            ))}
        </div>
      </details>
      {(!stored || upload.files.length > 0) && (
        <ReaderOptions {...{ offered, options, faults }} onChange={setOptions} />
      )}
    </form>
  );
}
