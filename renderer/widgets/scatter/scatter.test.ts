import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boundsOf, FITTED, panned, type Point, projectionOf, toCanvas, toData, zoomed } from './camera.ts';
import { placeLabels } from './labels.ts';
import { pointAt, pointsInside } from './picking.ts';
import { rasterise } from './raster.ts';
import { FADED, HIDDEN, NORMAL } from './scene.ts';

/** One pixel to a unit, with the data's origin at the bottom left. */
const plain = { width: 100, height: 100, centre: [50, 50] as Point, scale: 1 };
const size = { width: 400, height: 200 };

describe('the camera', () => {
  const bounds = boundsOf(Float32Array.of(-1, 10, 3, 12, NaN, 99, Infinity, 0));

  test('fits the points that have a position, without stretching them', () => {
    expect(bounds).toEqual({ centre: [1, 11], width: 4, height: 2, count: 2 });
    expect(toCanvas(projectionOf(bounds, FITTED, size), [3, 12])).toEqual([384, 8]);
  });

  test('puts a lone point in the middle', () => {
    expect(toCanvas(projectionOf(boundsOf(Float32Array.of(5, 5)), FITTED, size), [5, 5])).toEqual([200, 100]);
  });

  test('zooms about the pointer and pans with it', () => {
    const before = projectionOf(bounds, FITTED, size);
    const held = toData(before, [30, 170]);
    const closer = zoomed(FITTED, before, 4, [30, 170]);
    const dragged = panned(closer, projectionOf(bounds, closer, size), [7, -9]);
    expect(toCanvas(projectionOf(bounds, dragged, size), held)).toEqual([expect.closeTo(37), expect.closeTo(161)]);
  });
});

describe('picking', () => {
  const positions = Float32Array.of(10, 90, 12, 90, NaN, NaN, 80, 20);

  test('finds the nearest shown point within reach', () => {
    expect(pointAt({ positions }, plain, [13, 10], 5)).toBe(1);
    expect(pointAt({ positions, emphasis: Uint8Array.of(FADED, HIDDEN, 2, 2) }, plain, [13, 10], 5)).toBe(0);
    expect(pointAt({ positions }, plain, [50, 50], 5)).toBeUndefined();
  });

  test('a lasso takes the points about which it winds an odd number of times', () => {
    const corner = fc.tuple(fc.integer({ min: -20, max: 120 }), fc.integer({ min: -20, max: 120 }));
    const grid = Array.from({ length: 400 }, (_, i): Point => [
      5 * (i % 20) + Math.SQRT2,
      5 * Math.floor(i / 20) + Math.PI,
    ]);
    const points = { positions: Float32Array.from(grid.flatMap(([x, y]) => [x, 100 - y])) };
    const windings = (outline: Point[], [x, y]: Point) =>
      outline.reduce((sum, [ax, ay], i) => {
        const [bx, by] = outline[(i + 1) % outline.length];
        return sum + Math.atan2((ax - x) * (by - y) - (ay - y) * (bx - x), (ax - x) * (bx - x) + (ay - y) * (by - y));
      }, 0) /
      (2 * Math.PI);
    fc.assert(
      fc.property(fc.array(corner, { minLength: 3, maxLength: 12 }), (outline) => {
        const expected = [...grid.keys()].filter((i) => Math.round(windings(outline, grid[i])) % 2 !== 0);
        expect([...pointsInside(points, plain, outline)]).toEqual(expected);
      }),
      { seed: 1 },
    );
  });
});

test('without WebGL, normal points cover faded ones and hidden ones are not drawn', () => {
  const scene = {
    positions: Float32Array.of(10.5, 89.5, 10.5, 89.5, 30.5, 89.5, 50.5, 89.5),
    codes: Uint8Array.of(0, 1, 0, 0),
    emphasis: Uint8Array.of(FADED, NORMAL, FADED, HIDDEN),
    ...{ palette: ['#640000', '#0000ff'], background: '#000000', faint: '#000064', projection: plain, diameter: 3 },
  };
  const image = rasterise(scene, plain);
  const pixel = (x: number) => [...image.subarray(4 * (1000 + x), 4 * (1001 + x))];
  expect([10, 30, 50].map(pixel)).toEqual([
    [0, 0, 255, 255],
    [16, 0, 84, 255],
    [0, 0, 0, 255],
  ]);
});

test('a label gives way to an earlier one, and is left out when out of view', () => {
  const labels = [
    [50, 50],
    [55, 52],
    [50, 90],
    [150, 50],
  ].map(([x, y], i) => ({ text: `type ${i}`, at: [x, y] as Point }));
  expect(placeLabels(labels, plain).map(({ text }) => text)).toEqual(['type 0', 'type 2']);
});
