import type { VNode } from 'preact';
import type { Warning } from '../client/types.js';

export function ErrorNotice({ error }: { error?: Error | string | null }): VNode | null {
  if (!error) return null;
  return (
    <p class="notice bad" role="alert">
      {typeof error === 'string' ? error : error.message}
    </p>
  );
}

/** Stands in for what has not arrived. */
export function Waiting({ error }: { error?: Error }): VNode {
  return error ? <ErrorNotice error={error} /> : <p class="quiet waiting">Loading…</p>;
}

export function Warnings({
  warnings = [],
  label = 'Warnings',
}: {
  warnings?: readonly (Warning | string)[];
  label?: string;
}): VNode | null {
  if (warnings.length === 0) return null;
  return (
    <ul class="notice warnings" aria-label={label}>
      {warnings.map((warning) => (
        <li>{typeof warning === 'string' ? warning : warning.message}</li>
      ))}
    </ul>
  );
}
