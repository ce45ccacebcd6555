import { type Point, type Projection, toData } from './camera.ts';
import { HIDDEN, type Points } from './scene.ts';

/** The shown point nearest to a pixel, if one is within `reach` pixels. A plain scan of a million takes a few ms. */
export function pointAt(
  { positions, emphasis }: Points,
  projection: Projection,
  pixel: Point,
  reach: number,
): number | undefined {
  const [x, y] = toData(projection, pixel);
  let best = (reach / projection.scale) ** 2;
  let found: number | undefined;
  for (let point = 0; 2 * point < positions.length; point++) {
    const across = positions[2 * point] - x;
    const up = positions[2 * point + 1] - y;
    const squared = across * across + up * up;
    if (squared < best && emphasis?.[point] !== HIDDEN) [best, found] = [squared, point];
  }
  return found;
}

/**
 * The shown points inside an outline in pixels, by the even-odd rule. Each edge is listed under the rows of pixels that
 * it crosses, so a point is tested against two or three edges however long the outline is.
 */
export function pointsInside(
  { positions, emphasis }: Points,
  projection: Projection,
  outline: readonly Point[],
): Uint32Array {
  const top = Math.floor(outline.reduce((least, [, y]) => Math.min(least, y), Infinity));
  const bottom = outline.reduce((most, [, y]) => Math.max(most, y), -Infinity);
  const rows = Array.from({ length: Math.max(0, Math.floor(bottom) - top + 1) }, (): number[] => []);
  outline.forEach((corner, i) => {
    const next = outline[(i + 1) % outline.length];
    const [[x, from], [endX, to]] = corner[1] < next[1] ? [corner, next] : [next, corner];
    if (from === to) return;
    for (let row = Math.floor(from); row <= to; row++) rows[row - top].push(from, to, x, (endX - x) / (to - from));
  });

  const { width, height, centre, scale } = projection;
  const inside = new Uint32Array(positions.length / 2);
  let count = 0;
  for (let point = 0; point < inside.length; point++) {
    const x = width / 2 + (positions[2 * point] - centre[0]) * scale;
    const y = height / 2 - (positions[2 * point + 1] - centre[1]) * scale;
    if (!(y >= top && y <= bottom) || emphasis?.[point] === HIDDEN) continue;
    const edges = rows[Math.floor(y) - top];
    let crossings = 0;
    for (let i = 0; i < edges.length; i += 4) {
      if (y >= edges[i] && y < edges[i + 1] && x < edges[i + 2] + (y - edges[i]) * edges[i + 3]) crossings++;
    }
    if (crossings % 2 === 1) inside[count++] = point;
  }
  return inside.slice(0, count);
}
