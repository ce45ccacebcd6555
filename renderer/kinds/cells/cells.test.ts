import { expect, test } from 'vitest';
import { DROPPED } from '../../../app/dataset/assignment.ts';
import { categoriesOf, levelsOf, TOP_LEVEL } from '../../../app/kinds/cells/explore/shades.ts';
import { filterShowing, selectionOf, shownBy, tallies } from './categories/tally.ts';
import { emphasisOf, labelsOf } from './embedding/emphasis.ts';
import { describeRange, histogramOf, maskOfLevels } from './embedding/levels.ts';

const type = categoriesOf('type', { type: 'text', values: ['B', 'T', 'B', 'T', '', 'B'] });
const drug = categoriesOf('drug', { type: 'text', values: ['x', 'x', 'y', 'y', 'y', 'y'] });
const split = { names: ['train', 'test'], split: Uint8Array.of(0, 0, 1, DROPPED, 0, 0) };

test('categories are counted against splits, alone or within another column', () => {
  expect(tallies(type, undefined, split).map(({ counts }) => counts)).toEqual([
    [2, 1, 0],
    [1, 0, 1],
    [1, 0, 0],
  ]);
  const pairs = tallies(drug, type, split).map(({ outer, code, total }) => [
    type.names[outer],
    drug.names[code],
    total,
  ]);
  expect(pairs).toEqual([
    ['B', 'x', 1],
    ['B', 'y', 2],
    ['T', 'x', 1],
    ['T', 'y', 1],
    [null, 'y', 1],
  ]);
});

test('a selection is named by conditions only where they mean exactly its cells', () => {
  const [bx, by, , ty, missing] = tallies(drug, type, split);
  const where = { column: 'drug', values: ['x', 'y'], within: { column: 'type', values: ['B'] } };
  expect(selectionOf([bx, by], drug, type)).toEqual([Uint8Array.of(1, 0, 1, 0, 0, 1), { where, label: 'x, y in B' }]);
  expect(selectionOf([bx, ty], drug, type)).toEqual([Uint8Array.of(1, 0, 0, 1, 0, 0), {}]);
  expect(selectionOf([missing], drug, type)[1]).toEqual({});
});

test('the legend and its filter agree', () => {
  const filter = filterShowing([false, true, true], type)!;
  expect(filter).toEqual({ column: 'type', values: ['T', null] });
  expect(shownBy([filter], type)).toEqual([false, true, true]);
  expect(filterShowing([true, true, true], type)).toBeUndefined();
});

test('filters and the legend hide cells, and a selection fades the rest', () => {
  const reasons = {
    codes: type.codes,
    passing: Uint8Array.of(0, 1, 1, 1, 1, 1),
    selected: Uint8Array.of(1, 1, 1, 0, 1, 0),
  };
  expect([...emphasisOf({ ...reasons, hidden: [2] })!]).toEqual([0, 2, 2, 1, 0, 1]);
  expect([...emphasisOf({ ...reasons, hidden: [], lit: 0 })!]).toEqual([0, 1, 2, 1, 1, 2]);
});

test('categories are named on the plot only where they lie apart', () => {
  const positions = Float32Array.of(0, 0, 10, 10, 1, 0, 10, 11, 5, 5, 0, 1);
  expect(labelsOf(type, positions).map(({ text }) => text)).toEqual(['B', 'T']);
  expect(labelsOf(drug, positions)).toEqual([]);
});

test('an outlier is clipped from the colour scale and still selected', () => {
  const levels = levelsOf('gene', Float32Array.from([...Array(300).fill(0), ...Array(200).fill(4), 900, NaN]));
  expect(levels).toMatchObject({ low: 0, high: 4, clipped: true });
  expect(histogramOf(levels, 2)).toEqual({ heights: [300, 201], missing: 1 });
  expect(maskOfLevels(levels, [1, TOP_LEVEL]).filter(Boolean)).toHaveLength(201);
  expect(describeRange(levels, [1, TOP_LEVEL])).toBe('1 or more');
});
