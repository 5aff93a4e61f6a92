import { fileURLToPath } from 'node:url';
import type { Loader } from 'vega';
import type { TopLevelSpec } from 'vega-lite';
import type { JsonObject } from '../engine/core/json.js';
import type { ChartFormat } from './chart-choices.js';

const FONT_FAMILY = 'DejaVu Sans';
/** The build copies them there. The path holds from src/ and from dist/ alike. */
const FONTS = new URL('../../dist/fonts/', import.meta.url);
const FONT_FILES = ['DejaVuSans.ttf', 'DejaVuSans-Bold.ttf'];

/** Pixels for each unit of the SVG, so that a PNG is sharp on a dense screen. */
const PNG_ZOOM = 2;

const refuse = (): Promise<never> => Promise.reject(new Error('a chart loads nothing'));
const NO_LOADING: Loader = { load: refuse, sanitize: refuse, http: refuse, file: refuse };

/** The content of a chart's file. Vega is slow to load, so that waits until it is needed. */
export async function renderChart(
  spec: JsonObject,
  format: ChartFormat,
): Promise<string | Uint8Array> {
  if (format === 'vega-lite') return JSON.stringify(spec);
  const svg = await toSvg(spec);
  return format === 'svg' ? svg : toPng(svg);
}

async function toSvg(spec: JsonObject): Promise<string> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const logger = vega.logger(vega.None);
  const compiled = compile(spec as unknown as TopLevelSpec, { logger }).spec;
  const view = new vega.View(vega.parse(compiled), { renderer: 'none', loader: NO_LOADING });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

async function toPng(svg: string): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js');
  const font = {
    loadSystemFonts: false,
    fontFiles: FONT_FILES.map((file) => fileURLToPath(new URL(file, FONTS))),
    defaultFontFamily: FONT_FAMILY,
    sansSerifFamily: FONT_FAMILY,
  };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: PNG_ZOOM } }).render().asPng();
}
