import type { Draft } from './draft.js';

const ITEM = 'reelsim.draft';

/** What was being edited, until it is submitted, saved or given up. */
export interface KeptDraft {
  readonly teamId: string;
  /** The query of the address that it started from. */
  readonly origin: string;
  /** The fields of the form, or the whole document as text. */
  readonly source: Draft | string;
}

/** The editor's bare address resumes any draft. One that names a start resumes only its own. */
export function keptDraft(teamId: string, origin: string): KeptDraft | undefined {
  const kept = JSON.parse(localStorage.getItem(ITEM) ?? 'null') as KeptDraft | null;
  return kept?.teamId === teamId && (origin === '' || origin === kept.origin) ? kept : undefined;
}

export function keepDraft(draft: KeptDraft): void {
  try {
    localStorage.setItem(ITEM, JSON.stringify(draft));
  } catch {
    // It is larger than the browser keeps, and an older draft must not come back in its place.
    forgetDraft();
  }
}

export function forgetDraft(): void {
  localStorage.removeItem(ITEM);
}
