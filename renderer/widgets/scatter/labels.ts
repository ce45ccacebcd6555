import { type Point, type Projection, toCanvas } from './camera.ts';

/** A name written over the points, at a place in the data's units. */
export interface Label {
  text: string;
  at: Point;
}

const [LETTER_WIDTH, LINE_HEIGHT] = [6.4, 15];

/** The labels that are in view, in pixels, without those that would cover an earlier one. */
export function placeLabels(labels: readonly Label[], projection: Projection): Label[] {
  const placed: Label[] = [];
  for (const { text, at } of labels) {
    const [x, y] = toCanvas(projection, at);
    if (!(x >= 0 && x <= projection.width && y >= 0 && y <= projection.height)) continue;
    const covers = (other: Label) =>
      Math.abs(other.at[1] - y) < LINE_HEIGHT &&
      Math.abs(other.at[0] - x) < (LETTER_WIDTH * (other.text.length + text.length)) / 2;
    if (!placed.some(covers)) placed.push({ text, at: [x, y] });
  }
  return placed;
}
