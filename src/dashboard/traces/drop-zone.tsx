import type { VNode } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { Chosen } from '../client/upload.js';
import { useAction } from '../hooks.js';
import { counted, showNumber } from '../values.js';
import { droppedFiles, nameOf, pickedFiles } from './chosen-files.js';

interface Props {
  readonly invitation: string;
  readonly files: readonly Chosen[];
  readonly errors?: readonly string[];
  readonly onChoose: (files: Chosen[]) => void;
}

/** Takes a drop anywhere on the page, where a near miss would make the browser open the file. */
export function DropZone({ invitation, files, errors = [], onChoose }: Props): VNode {
  const id = useId();
  const [isOver, setOver] = useState(false);
  const { error, run } = useAction();
  const take = useRef<(data: DataTransfer) => void>(undefined);
  take.current = (data) => run(() => droppedFiles(data).then(onChoose));
  useEffect(() => {
    const listening = new AbortController();
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(event.type === 'dragover');
      if (event.type === 'drop') take.current?.(event.dataTransfer);
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, follow, { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);

  const faults = [...errors, ...(error ? [error.message] : [])];
  const bytes = files.reduce((total, { file }) => total + file.size, 0);
  const chooser = (label: string, folder: boolean): VNode => (
    <label class="button">
      {label}
      <input
        class="unseen"
        type="file"
        multiple
        aria-describedby={id}
        ref={(input) => void (input && (input.webkitdirectory = folder))}
        onChange={({ currentTarget }) => {
          onChoose(pickedFiles(currentTarget.files));
          // So that choosing the same file again, after it has changed, is a change.
          currentTarget.value = '';
        }}
      />
    </label>
  );
  return (
    <div class={`drop-zone${isOver ? ' over' : ''}${files.length > 0 ? ' filled' : ''}`}>
      <p class="lead" aria-live="polite">
        {files.length > 0 ? nameOf(files) : invitation}
      </p>
      <p class="quiet">
        {files.length > 0
          ? `${counted(files.length, 'file')}, ${showNumber(bytes, 'bytes')}`
          : 'One file, many, a folder or an archive. The format is detected.'}
      </p>
      <div class="actions">
        {chooser('Choose files', false)}
        {chooser('Choose a folder', true)}
      </div>
      <div id={id} role="alert">
        {faults.map((fault) => (
          <p class="error">{fault}</p>
        ))}
      </div>
    </div>
  );
}
