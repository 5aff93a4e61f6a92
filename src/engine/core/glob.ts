const SLASH = '/'.charCodeAt(0);
const [ONE, ANY, DEEP, FOLDERS] = [-1, -2, -3, -4];
const WILDCARDS: Record<string, number> = { '?': ONE, '*': ANY, '**': DEEP, '**/': FOLDERS };

/**
 * Tests paths against a pattern. `?` is one character and `*` any number, but neither is a slash.
 * `**` crosses slashes, and as a whole part may stand for no folder at all. A pattern with no slash
 * is tried on the last part of the path. A leading slash is optional on both sides.
 *
 * This is no regular expression, so that no pattern can take longer than its length times the path's.
 */
export function globMatcher(pattern: string): (path: string) => boolean {
  const whole = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
  const steps = (whole.match(/(?<=^|\/)\*\*\/|\*\*|[^]/g) ?? []).map(
    (token) => WILDCARDS[token] ?? token.charCodeAt(0),
  );
  const ending = /[^*?/]*$/.exec(whole)?.[0] ?? '';
  return (path) => path.endsWith(ending) && matches(steps, path.replace(/^\//, ''));
}

/** `reached[i]` says whether the steps so far can match exactly the first i characters. */
function matches(steps: readonly number[], path: string): boolean {
  const reached = new Array<boolean>(path.length + 1).fill(false);
  reached[0] = true;
  for (const step of steps) {
    let before = false;
    let isOpen = false;
    let isAlive = false;
    for (let i = 0; i <= path.length; i++) {
      const here = reached[i];
      const last = path.charCodeAt(i - 1);
      if (step === ANY) reached[i] = here || (i > 0 && reached[i - 1] && last !== SLASH);
      else if (step === DEEP) reached[i] = here || isOpen;
      else if (step === FOLDERS) reached[i] = here || (isOpen && last === SLASH);
      else reached[i] = before && (step === ONE ? last !== SLASH : last === step);
      before = here;
      isOpen ||= here;
      isAlive ||= reached[i];
    }
    if (!isAlive) return false;
  }
  return reached[path.length];
}
