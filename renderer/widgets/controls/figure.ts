import * as Plot from '@observablehq/plot';
import { choosePath } from '../../host/choosePath.ts';
import { act } from '../../host/connection.ts';
import { notify } from '../../host/notices.ts';
import { nameOf } from '../../host/paths.ts';
import { type Palette, palettes } from '../colours.ts';
import { theme } from '../theme.ts';

export type PlotOf = (width: number, palette: Palette) => Plot.PlotOptions;

export type FigureFormat = 'svg' | 'png';

const SAVED_WIDTH = 480;
const PNG_SCALE = 4;

/** One SVG element, so the options must ask for no legend, title or caption. */
export function drawPlot(title: string, options: PlotOf, width: number, palette: Palette): SVGSVGElement {
  const svg = Plot.plot({
    width,
    style: { color: palette.dimmed, fontFamily: theme.fontFamily },
    ...options(width, palette),
  }) as SVGSVGElement;
  // Plot names its groups with an attribute that is not allowed on them.
  for (const group of svg.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label');
  svg.setAttribute('role', 'img');
  svg.setAttribute('aria-label', title);
  return svg;
}

/** Asks where, and saves a chart as it would look on paper. */
export async function saveFigure(title: string, options: PlotOf, format: FigureFormat): Promise<void> {
  const suggestion = `${title.toLowerCase().replace(/\W+/g, '-')}.${format}`;
  const chosen = await choosePath({ purpose: 'save', title: 'Save the chart', suggestion });
  if (!chosen) return;
  const svg = drawPlot(title, options, SAVED_WIDTH, palettes.light);
  svg.style.background = palettes.light.background;
  const text = new XMLSerializer().serializeToString(svg);
  const figure = format === 'svg' ? { svg: text } : { png: await rasterise(text) };
  await act('studio.saveFigure', { path: chosen, figure, force: true });
  notify(`Saved ${nameOf(chosen)}.`);
}

/** A PNG in base 64. */
async function rasterise(svg: string): Promise<string> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = document.createElement('canvas');
  canvas.width = image.width * PNG_SCALE;
  canvas.height = image.height * PNG_SCALE;
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL('image/png').split(',')[1];
}
