import { z } from 'zod';

/** Where a file stands in a video, as its path tells. */
export interface Place {
  readonly title: string;
  readonly rendition: string;
  readonly number: number;
}

/** By object; undefined for what is no video segment. */
export type Places = readonly (Place | undefined)[];

const TOKENS = /\{title\}|\{rendition\}|\{segment\}|\*|[^]/g;
/** Longer paths are not tried. */
const MAX_PATH = 500;

export const patternSchema = z
  .string()
  .max(200)
  .refine((pattern) => pattern.split('{segment}').length <= 2, 'must not have {segment} twice')
  .refine(
    (pattern) => /\{(segment|rendition)\}/.test(pattern),
    'must have {segment}, or {rendition} if segments are byte ranges',
  )
  .refine(
    (pattern) => !/[{}]/.test(pattern.replace(/\{(title|rendition|segment)\}/g, '')),
    'knows only {title}, {rendition} and {segment}',
  )
  .describe("How segments' paths are made, such as /vod/{title}/{rendition}/seg_{segment}.ts");

/**
 * Reads paths by a pattern. `{segment}` is digits, `{rendition}` and `*` stay within one part of the
 * path, and `{title}` may span several. A field that stands twice is joined.
 */
export function patternReader(pattern: string): (path: string) => Place | undefined {
  const tokens = pattern.replace(/^\//, '').match(TOKENS) ?? [];
  return (whole) => {
    if (whole.length > MAX_PATH) return undefined;
    const path = whole.replace(/^\//, '');
    const found = { '{title}': '', '{rendition}': '', '{segment}': '', '*': '' };
    // Remembering where it failed keeps a pattern of many wildcards from taking for ever.
    const failed = new Set<number>();
    const matches = (step: number, from: number): boolean => {
      while (step < tokens.length && !(tokens[step] in found)) {
        if (path[from++] !== tokens[step++]) return false;
      }
      if (step === tokens.length) return from === path.length;
      if (failed.has(step * (MAX_PATH + 1) + from)) return false;
      const token = tokens[step] as keyof typeof found;
      for (let to = token === '*' ? from : from + 1; to <= path.length; to++) {
        if (to > from && !mayHold(token, path[to - 1])) break;
        // A number is never cut in two.
        if (token === '{segment}' && (isDigit(path[to]) || isDigit(path[from - 1]))) continue;
        if (!matches(step + 1, to)) continue;
        found[token] = path.slice(from, to) + (found[token] && `/${found[token]}`);
        return true;
      }
      failed.add(step * (MAX_PATH + 1) + from);
      return false;
    };
    if (!matches(0, 0)) return undefined;
    const number = Number(found['{segment}']);
    return { title: found['{title}'], rendition: found['{rendition}'], number };
  };
}

const isDigit = (letter = ''): boolean => letter >= '0' && letter <= '9';

const mayHold = (token: string, letter: string): boolean =>
  token === '{segment}' ? isDigit(letter) : token === '{title}' || letter !== '/';
