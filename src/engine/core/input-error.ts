export interface InputIssue {
  /** A dotted field such as `params.cacheSize`, a place such as `line 12`, or empty. */
  readonly path: string;
  readonly message: string;
}

/** A fault in what the user gave us: exit 2 on the command line, a 4xx answer over HTTP. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(readonly issues: readonly InputIssue[]) {
    super(issues.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join('\n'));
  }

  static at(path: string, message: string): InputError {
    return new InputError([{ path, message }]);
  }
}

/** Values that are each sound, but do not go together. */
export class CombinationError extends InputError {}

/** Input that is well formed but past a stated limit: 413 over HTTP. */
export class LimitError extends InputError {
  override readonly name: string = 'LimitError';

  static override at(path: string, message: string): LimitError {
    return new LimitError([{ path, message }]);
  }
}
