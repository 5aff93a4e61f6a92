/** Past this many partial solutions the search stops. It covers any 18 items. */
const MAX_STATES = 2 ** 18;
/** A state that promises less than this share more than the best is not worth following. */
const NEGLIGIBLE_GAIN = 1e-12;

export interface Item {
  /** Above zero. */
  readonly size: number;
  readonly value: number;
}

export interface Subset {
  readonly chosen: readonly boolean[];
  readonly value: number;
  /** No subset is worth more. It equals `value` where that is proven best. */
  readonly bound: number;
}

interface Change {
  readonly item: number;
  readonly earlier?: Change;
}

/** A subset, as its differences from the densest items that fit in a row. */
interface State extends Item {
  readonly changes?: Change;
}

/**
 * The 0-1 knapsack, for real sizes. `items` are in descending order of value over size.
 *
 * The best subset seldom differs from the greedy one except around the first item that does not
 * fit. So this dynamic programme works outwards from there, trying in turn to add a later item and
 * to drop an earlier one, and keeps only the states that could still win (Pisinger's expanding core).
 */
export function bestSubset(
  items: readonly Item[],
  capacity: number,
  maxStates = MAX_STATES,
): Subset {
  let start: State = { size: 0, value: 0 };
  let split = 0;
  for (; split < items.length && start.size + items[split].size <= capacity; split++) {
    start = { size: start.size + items[split].size, value: start.value + items[split].value };
  }
  let best = start;
  for (let item = split; item < items.length; item++) {
    if (best.size + items[item].size <= capacity) best = change(best, items, item, 1);
  }

  let [nextDrop, nextAdd] = [split - 1, split];
  const density = (item: number): number => items[item].value / items[item].size;
  const boundOf = ({ size, value }: State): number => {
    if (size > capacity) return nextDrop < 0 ? 0 : value - (size - capacity) * density(nextDrop);
    return nextAdd < items.length ? value + (capacity - size) * density(nextAdd) : value;
  };
  const couldWin = (state: State): boolean => boundOf(state) > best.value * (1 + NEGLIGIBLE_GAIN);

  let states = [start].filter(couldWin);
  for (let tried = 0; states.length > 0 && tried < maxStates;) {
    tried += states.length;
    const adds = nextDrop < 0 || (nextAdd < items.length && nextAdd - split < split - nextDrop);
    const item = adds ? nextAdd++ : nextDrop--;
    const changed = states.map((state) => change(state, items, item, adds ? 1 : -1));
    states = mergeUndominated(states, changed);
    for (const state of states) {
      if (state.size <= capacity && state.value > best.value) best = state;
    }
    states = states.filter(couldWin);
  }

  const chosen = items.map((_, item) => item < split);
  for (let at = best.changes; at; at = at.earlier) chosen[at.item] = !chosen[at.item];
  const bound = states.reduce((most, state) => Math.max(most, boundOf(state)), best.value);
  return { chosen, value: best.value, bound };
}

function change(state: State, items: readonly Item[], item: number, sign: 1 | -1): State {
  return {
    size: state.size + sign * items[item].size,
    value: state.value + sign * items[item].value,
    changes: { item, earlier: state.changes },
  };
}

/** Merges two lists that ascend in size, leaving out states that are no better than a smaller one. */
function mergeUndominated(first: readonly State[], second: readonly State[]): State[] {
  const merged: State[] = [];
  for (let i = 0, j = 0; i < first.length || j < second.length;) {
    const fromFirst = j === second.length || (i < first.length && first[i].size <= second[j].size);
    const state = fromFirst ? first[i++] : second[j++];
    const last = merged.at(-1);
    if (last && state.value <= last.value) continue;
    if (last?.size === state.size) merged.pop();
    merged.push(state);
  }
  return merged;
}
