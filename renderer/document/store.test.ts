import { describe, expect, test } from 'vitest';
import type { Description } from '../../app/dataset/dataset.ts';
import { recipeSchema } from '../../app/recipe/schema.ts';
import { useNotices } from '../host/notices.ts';
import { advance, historyOf, redo, undo } from './history.ts';
import { maskOf, pinOf, rangesOf } from './selection.ts';
import { createDocument, isUnsaved } from './store.ts';

function openDocument() {
  const store = createDocument('a', { recipe: recipeSchema.parse({ source: { path: 'a.bam' } }), candidates: [] });
  const recipe = () => store.getState().history.present;
  const opensAs = (numbering: string) =>
    store.actions.setOpened({ source: recipe().source, numbering, stamp: '', description: {} as Description });
  opensAs('all');
  return { ...store, ...store.actions, recipe, opensAs };
}

describe('history', () => {
  test('a gesture is one step, and a pause or another gesture starts the next', () => {
    let history = historyOf(0);
    for (const [value, gesture, time] of [
      [1, 'slider', 0],
      [2, 'slider', 500],
      [3, 'slider', 1000],
      [4, 'slider', 5000],
      [5, 'seed', 5001],
    ] as const) {
      history = advance(history, value, gesture, time);
    }
    expect(history.past).toEqual([0, 3, 4]);
  });

  test('a change after undo forgets what could be redone', () => {
    const back = undo(advance(advance(historyOf(0), 1), 2));
    expect([back.present, redo(back).present]).toEqual([1, 2]);
    expect(redo(advance(back, 3))).toMatchObject({ past: [0, 1], present: 3, future: [] });
  });
});

describe('a document', () => {
  test('leaves alone the parts that an edit does not change, so that their queries are not asked again', () => {
    const { edit, recipe, getState, undo } = openDocument();
    const before = recipe();
    edit('split', { seed: undefined });
    expect(recipe()).toBe(before);
    edit('split', { seed: 7 });
    expect(recipe().source).toBe(before.source);
    expect(isUnsaved(getState())).toBe(true);
    undo();
    expect(isUnsaved(getState())).toBe(false);
  });

  const byColumn = { column: 'sample', values: ['x'], split: 'test' };
  const byRecord = { records: [[3, 5] as [number, number]], split: 'test' };

  test('removes pins of single records when they are renumbered, says so, and undo brings them back', () => {
    const { edit, recipe, opensAs, undo, redo, select, getState } = openDocument();
    edit('split', { pins: [byColumn, byRecord] });
    select(maskOf(9, [1]));
    edit('source', { minMapq: 20 });
    opensAs('fewer');
    expect(recipe().split.pins).toEqual([byColumn]);
    expect(getState().selection).toBeUndefined();
    expect(useNotices.getState().notices.at(-1)?.message).toMatch(/pins of single records were removed/);

    undo();
    opensAs('all');
    expect(recipe().split.pins).toEqual([byColumn, byRecord]);
    redo();
    opensAs('fewer');
    expect(recipe().split.pins).toEqual([byColumn]);
  });

  test('keeps them through an option that renumbers nothing', () => {
    const { edit, recipe, opensAs } = openDocument();
    edit('split', { pins: [byRecord] });
    edit('source', { reference: 'a.fa' });
    opensAs('all');
    expect(recipe().split.pins).toEqual([byRecord]);
  });

  test('does not take them from a candidate of another numbering', () => {
    const { edit, recipe, opensAs, replace, holds } = openDocument();
    edit('split', { pins: [byRecord] });
    const { split } = recipe();
    edit('source', { minMapq: 20 });
    opensAs('fewer');
    expect(holds(byRecord)).toBe(false);
    replace({ split });
    expect(recipe().split).toEqual({});
  });
});

test('a selection is pinned as runs of records, or by its values', () => {
  const mask = maskOf(8, [0, 1, 4, 6, 7]);
  expect(rangesOf(mask).flat()).toEqual([0, 2, 4, 5, 6, 8]);
  const where = { column: 'donor', values: ['D1'] };
  expect(pinOf({ mask, count: 5, where }, 'test')).toEqual({ ...where, split: 'test' });
});
