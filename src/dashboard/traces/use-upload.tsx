import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Trace } from '../client/types.js';
import { uploadTrace, type Chosen } from '../client/upload.js';
import { nameOf } from './chosen-files.js';

/** The files of the traces that this tab uploaded, so that they can be read again another way. */
export const filesByTrace = new Map<string, readonly Chosen[]>();

export interface Upload {
  readonly files: readonly Chosen[];
  readonly choose: (files: Chosen[]) => void;
  /** Gives the trace again, without sending it, while the files and the query are the same. */
  readonly send: (query: Record<string, string>) => Promise<Trace>;
  /** A bar and some words, while it is under way. */
  readonly progress: VNode;
}

export function useUpload(start: readonly Chosen[] = []): Upload {
  const [files, choose] = useState(start);
  const [sent, setSent] = useState<number>();
  const last = useRef<{ files: readonly Chosen[]; query: string; trace: Trace }>(undefined);
  const send: Upload['send'] = async (given) => {
    if (files.length === 0) throw new Error('Drop or choose a file first.');
    const query = JSON.stringify(given);
    if (last.current?.files === files && last.current.query === query) return last.current.trace;
    setSent(0);
    try {
      const name = given.name?.trim() || nameOf(files);
      const trace = await uploadTrace(files, { ...given, name }, setSent);
      filesByTrace.set(trace.id, files);
      last.current = { files, query, trace };
      return trace;
    } finally {
      setSent(undefined);
    }
  };
  const isSending = sent !== undefined && sent < 1;
  const progress = (
    <>
      {sent !== undefined && (
        <progress key={isSending} aria-label="Upload" {...(isSending && { value: sent })} />
      )}
      <span class="quiet" role="status">
        {sent !== undefined && (isSending ? 'Sending…' : 'Reading…')}
      </span>
    </>
  );
  return { files, choose, send, progress };
}
