import { expect, test } from 'vitest';
import { seededRandom } from '../../../runtime/random.ts';
import { closest } from './nearest.ts';

test('the search finds what comparing every pair does, ties and missing values too', () => {
  const random = seededRandom(3);
  const draw = (count: number) => Array.from({ length: count }, () => [0, 0, 0].map(() => Math.floor(9 * random())));
  const [queries, points] = [draw(100), [[NaN, 1, 1], [1, NaN, 1], ...draw(200)]];
  const expected = queries.map((query) => {
    const squares = points.map((point) => point.reduce((sum, value, axis) => sum + (value - query[axis]) ** 2, 0));
    return squares.indexOf(Math.min(...squares.slice(2)));
  });
  const { target } = closest(Float32Array.from([...queries.flat(), NaN, 0, 0]), Float32Array.from(points.flat()), 3);
  expect([...target]).toEqual([...expected, -1]);
});
