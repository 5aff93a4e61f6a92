import type { VNode } from 'preact';
import { useAction } from '../hooks.js';
import { ErrorNotice } from './notices.js';

interface Props {
  readonly label: string;
  /** Its words make the file's name. */
  readonly name: string;
  readonly extension: string;
  readonly content: () => Promise<Blob | string>;
  readonly primary?: boolean;
}

/** A download needs the key in a header, so it is fetched first and then handed to the browser. */
export function DownloadButton({ label, name, extension, content, primary }: Props): VNode {
  const { busy, error, run } = useAction();
  const save = async (): Promise<void> => {
    const link = document.createElement('a');
    const words = name.match(/[\p{L}\p{N}_]+/gu) ?? ['results'];
    link.href = URL.createObjectURL(new Blob([await content()]));
    link.download = `${words.join('-').slice(0, 80)}.${extension}`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };
  return (
    <>
      <button
        class={primary ? 'download primary' : 'download'}
        aria-disabled={busy}
        onClick={() => run(save)}
      >
        {label}
      </button>
      <ErrorNotice error={error} />
    </>
  );
}
