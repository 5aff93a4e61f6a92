import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { go } from '../address.js';
import type { Fields, Trace } from '../client/types.js';
import { useAction } from '../hooks.js';
import { faultsOf, Picker, TextField } from '../parts/field.js';
import { nameOf } from './chosen-files.js';
import { DropZone } from './drop-zone.js';
import { asTyped, ReaderOptions, useReaderOptions } from './reader-options.js';
import { filesByTrace, useUpload } from './use-upload.js';

const KINDS: Record<string, string> = {
  requests: 'Requests: a CDN or server log',
  frames: 'Frames: a video, its frame sizes or its ladder',
  bandwidth: 'Bandwidth: a path’s rate over time',
};

/** With `again`, it starts from that trace's name and options, and its files if this tab sent them. */
export function UploadForm({ again }: { again?: Trace }): VNode {
  const { busy, error, run } = useAction();
  const upload = useUpload(again && filesByTrace.get(again.id));
  const offered = useReaderOptions();
  const [name, setName] = useState(again?.name ?? '');
  const [kind, setKind] = useState(again?.kind ?? 'requests');
  const [options, setOptions] = useState(asTyped({ ...again?.options, ...tokensOf(again) }));
  const submit = (event: Event): void => {
    event.preventDefault();
    run(async () => go(`traces/${(await upload.send({ ...options, name, kind })).id}`));
  };
  // A fault that names no field of the form, such as a bad line, belongs to the file.
  const faults = faultsOf(error, ['name', 'kind', ...offered.map(({ name }) => name)]);
  return (
    <form class="card" onSubmit={submit}>
      <DropZone
        invitation={
          again ? 'Drop the file again: the server keeps only what it read' : 'Drop a trace here'
        }
        files={upload.files}
        errors={faults.get('')}
        onChoose={upload.choose}
      />
      <div class="grid">
        <TextField
          label="Name"
          hint="A name stands for its newest trace."
          errors={faults.get('name')}
          placeholder={nameOf(upload.files)}
          value={name}
          onText={setName}
        />
        <Picker
          label="Kind"
          errors={faults.get('kind')}
          options={Object.keys(KINDS)}
          words={(at) => KINDS[at]}
          value={kind}
          onPick={setKind}
        />
      </div>
      <ReaderOptions {...{ offered, options, faults }} isOpen={!!again} onChange={setOptions} />
      <div class="actions">
        <button class="primary" aria-disabled={busy}>
          {again ? 'Read again' : 'Upload'}
        </button>
        {upload.progress}
        {error && <span class="error">It was not stored.</span>}
      </div>
    </form>
  );
}

/** The options that drop the tokens found in a log's URLs, added to those that it was read with. */
function tokensOf(trace?: Trace): Fields | undefined {
  const found = trace?.summary.tokens as Record<string, unknown[]> | undefined;
  const entries = Object.entries(found ?? {}).filter(([, list]) => list.length > 0);
  const added = entries.map(([name, list]) => [name, [trace?.options[name] ?? [], list].flat()]);
  return found && Object.fromEntries(added);
}
