import { expressionFunction, logger, None, parse, View, type Loader } from 'vega';
import { expressionInterpreter } from 'vega-interpreter';
import { compile, type TopLevelSpec } from 'vega-lite';
import type { Fields } from '../client/types.js';
import { showTick } from '../values.js';

/** A mark that has something to tell, at its place in the drawing. */
export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly tip: string;
}

export interface Drawn {
  readonly svg: SVGSVGElement;
  /** From left to right. */
  readonly spots: Spot[];
  readonly key: [label: string, colour: string][];
}

/** What is read of Vega's scene. A group's items are marks, and a mark's items are shapes. */
interface SceneItem {
  readonly x?: number;
  readonly y?: number;
  readonly width?: number;
  readonly height?: number;
  readonly tooltip?: unknown;
  readonly items?: SceneItem[];
}

const refuse = (): Promise<never> => Promise.reject(new Error('a chart loads nothing'));
const loader: Loader = { load: refuse, sanitize: refuse, http: refuse, file: refuse };

expressionFunction('showTick', showTick);

/** The page's security policy forbids `eval`, so Vega's expressions are interpreted. */
export async function draw(spec: Fields): Promise<Drawn> {
  const compiled = compile(spec as unknown as TopLevelSpec, { logger: logger(None) }).spec;
  const container = document.createElement('div');
  const options = { container, loader, renderer: 'svg', expr: expressionInterpreter } as const;
  const view = new View(parse(compiled, undefined, { ast: true }), options);
  try {
    await view.runAsync();
    const svg = container.querySelector('svg') as SVGSVGElement;
    // The element that holds it speaks for it.
    svg.ariaHidden = 'true';
    const [left, top] = view.origin().map((offset) => offset + Number(spec.padding));
    const { root } = view.scenegraph() as unknown as { root: SceneItem };
    const hasKey = compiled.scales?.some(
      ({ name, type }) => name === 'color' && type === 'ordinal',
    );
    const colour = hasKey && view.scale('color');
    return {
      svg,
      spots: spotsIn(root, left, top).sort((a, b) => a.x - b.x || a.y - b.y),
      key: colour ? colour.domain().map((label: string) => [label, colour(label)]) : [],
    };
  } finally {
    view.finalize();
  }
}

function spotsIn(item: SceneItem, left: number, top: number): Spot[] {
  const { x = 0, y = 0, width = 0, height = 0, tooltip, items } = item;
  if (items) return items.flatMap((inner) => spotsIn(inner, left + x, top + y));
  if (typeof tooltip !== 'string') return [];
  return [{ x: left + x + width / 2, y: top + y + height / 2, tip: tooltip }];
}
