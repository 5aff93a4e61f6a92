import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';

/** Text to be pasted elsewhere. */
export function Copyable({ label, text }: { label: string; text: string }): VNode {
  const [copied, setCopied] = useState('');
  const block = useRef<HTMLPreElement>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      // A page on plain HTTP has no clipboard, unless it is on this machine.
      getSelection()?.selectAllChildren(block.current as Node);
    }
  };
  return (
    <div class="copyable">
      <pre ref={block} role="region" aria-label={label} tabIndex={0}>
        {text}
      </pre>
      <button type="button" aria-live="polite" onClick={() => void copy()}>
        {copied === text ? 'Copied' : 'Copy'}
      </button>
    </div>
  );
}
