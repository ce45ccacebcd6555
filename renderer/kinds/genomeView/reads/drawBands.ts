import type { Surface } from '../../../widgets/track/surface.ts';

/** The room above a band's reads. */
export const LABEL_HEIGHT = 19;

/** Names the file of each band that begins at one of `tops`. The name of one that begins above the canvas stays in view. */
export function drawBands({ context, palette, width }: Surface, files: string[], tops: number[], height: number): void {
  context.font = '600 11px system-ui, sans-serif';
  context.textAlign = 'left';
  context.textBaseline = 'middle';
  tops.forEach((begins, file) => {
    const top = Math.min(Math.max(0, begins), (tops.at(file + 1) ?? Infinity) - LABEL_HEIGHT);
    if (top + LABEL_HEIGHT < 0 || top > height) return;
    context.fillStyle = palette.background;
    context.fillRect(0, top, width, LABEL_HEIGHT);
    context.fillStyle = palette.line;
    if (top > 0) context.fillRect(0, top + 3, width, 1);
    context.fillStyle = palette.text;
    context.fillText(files[file], 0, top + 12);
  });
}
