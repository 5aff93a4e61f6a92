export type Counted = 'requests' | 'bytes';

/** By what a sample's figures are multiplied to stand for the whole log. */
export interface Scale extends Record<Counted, { all: number; missed: number; origin: number }> {
  readonly objects: number;
}

const SAME = { all: 1, missed: 1, origin: 1 };
export const UNSCALED: Scale = { requests: SAME, bytes: SAME, objects: 1 };
