import type { VNode } from 'preact';
import { signOut } from './client/key.js';
import { forgetDraft } from './editor/kept-draft.js';

const SECTIONS = {
  advice: 'Advice',
  experiments: 'Experiments',
  traces: 'Traces',
  scenarios: 'Scenarios',
  schedules: 'Schedules',
};

const PARENTS: Record<string, string> = {
  new: 'experiments',
  compare: 'experiments',
  webhooks: 'keys',
};

export function Header({ section, team }: { section: string; team?: string }): VNode {
  const current = PARENTS[section] ?? section;
  const leave = (): void => {
    forgetDraft();
    signOut();
  };
  return (
    <header class="top">
      <span class="brand">
        <img src="assets/icon.svg" alt="" /> Reelsim
      </span>
      <nav class="tabs" aria-label="Sections">
        {Object.entries(SECTIONS).map(([name, label]) => (
          <a href={`#/${name}`} aria-current={name === current ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
      <div class="account">
        <a class="wide" href="docs">
          REST
        </a>
        <a class="wide" href="graphql">
          GraphQL
        </a>
        <a href="#/keys" aria-current={current === 'keys' ? 'page' : undefined}>
          Settings
        </a>
        <span class="team quiet">{team && `Team ${team}`}</span>
        <button onClick={leave}>Sign out</button>
      </div>
    </header>
  );
}
