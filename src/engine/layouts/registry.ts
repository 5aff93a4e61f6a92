import type { z } from 'zod';
import { InputError, type InputIssue } from '../core/input-error.js';
import { namedChoice } from '../schema/named-choice.js';
import * as all from './all.js';
import type {
  LayoutChoice,
  LayoutDefinition,
  LayoutOptions,
  LayoutPlan,
  SegmentedSite,
  Site,
} from './layout.js';

const LAYOUTS: LayoutDefinition[] = Object.values(all);

/** Ranges are printed to four digits, and a bound that is copied from a message must be accepted. */
const SHARE_DIGITS = 4;
const SHARE_TOLERANCE = 5e-4;

/** A `layout` parameter. A model may offer `extras` of its own beside the registered layouts. */
export function layoutSchema(...extras: LayoutOptions[]): z.ZodType<LayoutChoice> {
  return namedChoice([...LAYOUTS.map(({ options }) => options), ...extras]);
}

/** Why the layout is impossible on this site, with a path that starts at `layout`. */
export function layoutIssue(choice: LayoutChoice, site: Site): InputIssue | undefined {
  const { name, storageShare } = choice;
  const layout = layoutNamed(name);
  const copies: unknown = layout.copiesOption && Reflect.get(choice, layout.copiesOption);
  if (typeof copies === 'number' && copies > site.proxies) {
    const message = `must be at most the number of proxies, ${site.proxies}, not ${copies}`;
    return { path: `layout.${layout.copiesOption}`, message };
  }
  if (storageShare === undefined) return undefined;
  const range = layout.shareRange(choice, site);
  if (Math.abs(clamp(storageShare, range) - storageShare) <= SHARE_TOLERANCE * storageShare) {
    return undefined;
  }
  const [low, high] = range.map((bound) => Number(bound.toPrecision(SHARE_DIGITS)));
  const message = `${name} can use from ${low} to ${high} here, not ${storageShare}`;
  return { path: 'layout.storageShare', message };
}

/** Plans the layout, or throws an InputError. `placement.draw` then gives its segment map. */
export function planLayout(choice: LayoutChoice, site: SegmentedSite): LayoutPlan {
  const issue = layoutIssue(choice, site);
  if (issue) throw InputError.at(`params.${issue.path}`, issue.message);
  const layout = layoutNamed(choice.name);
  if (choice.storageShare === undefined) return layout.plan(choice, site);
  const storageShare = clamp(choice.storageShare, layout.shareRange(choice, site));
  const reachable: LayoutChoice = { ...choice, storageShare };
  return layout.plan(reachable, site);
}

function clamp(value: number, [low, high]: readonly [number, number]): number {
  return Math.min(high, Math.max(low, value));
}

function layoutNamed(name: string): LayoutDefinition {
  const layout = LAYOUTS.find(({ options }) => options.shape.name.value === name);
  if (!layout) throw new Error(`"${name}" is not registered`);
  return layout;
}
