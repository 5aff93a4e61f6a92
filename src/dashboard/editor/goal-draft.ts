import type { Issue, Model } from '../client/types.js';
import { paramsOf } from '../model-params.js';
import { keysUnder, moved, type Draft } from './draft.js';

export type GoalKind = '' | 'solve' | 'optimize';

const GOALS = 'optimize.goals';

export function goalOf(draft: Draft): GoalKind {
  return (['solve', 'optimize'] as const).find((kind) => keysUnder(draft, kind).length > 0) ?? '';
}

/** The parameters that `solve` can search over. */
export function numericParams(model: Model): string[] {
  const rows = paramsOf(model).filter(({ unit, takes }) => unit || /^(whole )?number/.test(takes));
  return rows.map(({ path }) => path).filter((path) => !path.includes('[]'));
}

/** The fields of a goal on the metric that people most often ask about, but for its number. */
export function newGoal({ metrics }: Model, prefix: string): Draft {
  const { name, better } =
    metrics.find(({ name }) => name === 'byteHitRatio') ??
    metrics.find(({ headline }) => headline) ??
    metrics[0];
  return {
    [`${prefix}.metric`]: name,
    [`${prefix}.${better === 'more' ? 'atLeast' : 'atMost'}`]: '',
  };
}

/** The server blames a goal without its number as a whole, since the empty field is not sent. */
export function atEmptyTarget(draft: Draft, issue: Issue): Issue {
  const paths = ['atLeast', 'atMost'].map((key) => `${issue.path}.${key}`);
  const path = paths.find((target) => draft[target]?.trim() === '');
  return path ? { path, message: 'needs a value' } : issue;
}

export function goalPrefixes(draft: Draft): string[] {
  return [...new Set(keysUnder(draft, GOALS).map((key) => `${GOALS}.${parseInt(key)}`))];
}

export function withAnotherGoal(model: Model, draft: Draft): Draft {
  return { ...draft, ...newGoal(model, `${GOALS}.${goalPrefixes(draft).length}`) };
}

/** The later goals move up, so that the server's faults keep pointing at the right ones. */
export function withoutGoal(draft: Draft, gone: number): Draft {
  return moved(draft, (path) => {
    const [, place, rest] = /^optimize\.goals\.(\d+)(.*)/.exec(path) ?? [];
    if (place === undefined || Number(place) < gone) return path;
    return Number(place) > gone && `${GOALS}.${Number(place) - 1}${rest}`;
  });
}

/** The draft as another kind of question, keeping the axes that it has. */
export function asking(model: Model, draft: Draft, kind: GoalKind): Draft {
  const axes = kind === 'optimize' ? 'optimize.vary.' : 'sweep.';
  const plain = moved(draft, (path) => {
    const [, key] = /^(?:sweep|optimize\.vary)\.(.+)/.exec(path) ?? [];
    return key ? axes + key : !/^(solve|optimize)\./.test(path) && path;
  });
  const numeric = numericParams(model);
  const swept = keysUnder(plain, axes.slice(0, -1)).find((key) => numeric.includes(key));
  const varied = swept ?? numeric.find((key) => /cacheSize$/.test(key)) ?? numeric[0];
  if (kind === 'solve') return solvingFor({ ...plain, ...newGoal(model, 'solve') }, varied);
  if (kind === 'optimize') return withAnotherGoal(model, { ...plain, 'optimize.minimize': varied });
  return plain;
}

/** What is solved for cannot also be set or swept. The ends of its axis become those of the search. */
export function solvingFor(draft: Draft, key: string): Draft {
  const axis = draft[`sweep.${key}`] ?? '';
  const ends = axis.includes('{')
    ? [...axis.matchAll(/(?:from|to): *([^,}]+)/g)].map((at) => at[1])
    : axis.split(',');
  return {
    ...moved(draft, (path) => path !== `sweep.${key}` && path !== `params.${key}` && path),
    'solve.vary': key,
    'solve.between.0': ends.at(0)?.trim() ?? '',
    'solve.between.1': ends.at(-1)?.trim() ?? '',
  };
}
