import type { VNode } from 'preact';
import { Copyable } from '../parts/copyable.js';
import { Heading } from '../parts/heading.js';

export function SettingsHeading(props: { title: string; about: string; error?: Error }): VNode {
  return (
    <>
      <nav class="tabs" aria-label="Settings">
        {['Keys', 'Webhooks'].map((title) => (
          <a
            href={`#/${title.toLowerCase()}`}
            aria-current={title === props.title ? 'page' : undefined}
          >
            {title}
          </a>
        ))}
      </nav>
      <Heading {...props} />
    </>
  );
}

/** A secret that the server gives only once. */
export function ShownOnce({ label, secret }: { label: string; secret?: string }): VNode {
  return (
    <div role="status">
      {secret && (
        <div class="notice good">
          <p>Copy the {label} now. It is not shown again.</p>
          <Copyable label={`The ${label}`} text={secret} />
        </div>
      )}
    </div>
  );
}
