import type { Fields } from '../client/types.js';
import { isFields } from '../values.js';

const PANEL_WIDTH = 340;
/** What a panel's axis and the gap beside it take. */
const AXIS_WIDTH = 84;

const CELL_WIDTH = 46;

interface Layered {
  readonly layer?: { mark?: { type?: string } }[];
  readonly encoding?: { x?: { scale?: { domain?: unknown[] } } };
}

/** Colours follow the page's text, so a chart needs no redrawing when the page turns dark. */
const TEXT = { labelColor: 'currentColor', titleColor: 'currentColor', labelFontSize: 12 };
const THEME = {
  aria: false,
  font: 'system-ui, sans-serif',
  view: { stroke: null },
  text: { color: 'currentColor' },
  title: { anchor: 'start', color: 'currentColor' },
  header: { ...TEXT, labelFontWeight: 'bold', labelLimit: PANEL_WIDTH - AXIS_WIDTH },
  legend: { ...TEXT, orient: 'bottom', direction: 'horizontal' },
  axis: {
    ...TEXT,
    titleFontSize: 12,
    titleFontWeight: 600,
    titlePadding: 8,
    labelLimit: 140,
    labelSeparation: 8,
    domain: false,
    ticks: false,
    labelPadding: 6,
    gridColor: 'currentColor',
    gridOpacity: 0.12,
  },
};

/** The lines under a specification's title, which a page can wrap and a drawing cannot. */
export function notesOf({ title }: Fields): string[] {
  const notes = isFields(title) ? [title.subtitle ?? []].flat().map(String) : [];
  // Warnings come last, and the page has its own place for them.
  const end = notes.findIndex((note) => note.startsWith('Warning'));
  return end < 0 ? notes : notes.slice(0, end);
}

/** A Vega-Lite specification at a width, in the page's style, without its title and its key. */
export function fitted({ title, ...spec }: Fields, width: number): Fields {
  const body = withoutKey(spec) as Fields;
  const frame = { ...body, background: 'transparent', padding: 4, config: THEME };
  if (isFields(body.spec)) {
    const columns = Math.max(1, Math.min(Number(body.columns), Math.floor(width / PANEL_WIDTH)));
    return { ...frame, columns, spec: { ...body.spec, width: width / columns - AXIS_WIDTH } };
  }
  if (Array.isArray(body.vconcat)) {
    const vconcat = body.vconcat.map((view) => ({ ...view, width: width - AXIS_WIDTH }));
    return { ...frame, vconcat };
  }
  // The values that a heat map writes in its cells need room.
  const { layer, encoding } = body as Layered;
  const isTight = (encoding?.x?.scale?.domain?.length ?? 0) * CELL_WIDTH > width - AXIS_WIDTH;
  const isHeatMap = layer?.[0].mark?.type === 'rect';
  const thinned = isHeatMap &&
    isTight && { layer: layer.filter(({ mark }) => mark?.type !== 'text') };
  const height = Math.min(Number(body.height), Math.round(0.7 * width));
  return { ...frame, ...thinned, width, height, autosize: { type: 'fit-x', contains: 'padding' } };
}

function withoutKey(part: unknown, name = ''): unknown {
  if (name === 'data') return part;
  if (Array.isArray(part)) return part.map((item) => withoutKey(item));
  if (!isFields(part)) return part;
  if (name === 'color' && part.field && part.type !== 'quantitative') {
    return { ...part, legend: null };
  }
  return Object.fromEntries(Object.entries(part).map(([key, at]) => [key, withoutKey(at, key)]));
}
