export const WARNING_CODES = [
  'reader',
  'partial-log',
  'short-run',
  'cold-start',
  'small-sample',
  'odd-value',
  'poor-fit',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

/** Why a result may mislead. The message names the cause and what to do. */
export type Warning = { readonly code: WarningCode; readonly message: string };
