import { expect, test } from 'vitest';
import { sectionSchemas } from '../../../app/recipe/schema.ts';
import { labelOf, namingControls } from '../../document/options.ts';
import { derivedName, folderOf, isAbsolute } from '../../host/paths.ts';
import { controlOf, parseTyped } from './field.ts';

const { source, split } = sectionSchemas;

test('each option gets the control that its schema calls for', () => {
  expect(controlOf(source.shape.minMapq)).toEqual({ type: 'number', whole: true, min: 0, max: 255 });
  const schemas = [
    source.shape.reference,
    source.shape.region,
    source.shape.includeUnmapped,
    split.shape.groupBy,
    split.shape.stratify,
  ];
  expect(schemas.map((schema) => controlOf(schema).type)).toEqual(['path', 'text', 'switch', 'column', 'columns']);
  expect(['minMapq', 'idColumn'].map(labelOf)).toEqual(['Min MAPQ', 'ID column']);
});

test('typed text is a valid value or a problem, never a guess', () => {
  expect(parseTyped(split.shape.seed, ' 1,000 ')).toEqual({ value: 1000 });
  expect(parseTyped(split.shape.seed, '')).toEqual({ value: undefined });
  expect(parseTyped(source.shape.region, 'chr1:1,000-2,000')).toEqual({ value: 'chr1:1,000-2,000' });
  for (const text of ['0,400', '0,4', '1.5', 'high', '0']) {
    expect(parseTyped(split.shape.threshold, text), text).toHaveProperty('problem');
  }
});

test('a message names the control in place of its flag', () => {
  expect(namingControls('Set --group-by or --min-mapq, not --force, on a--seed.')).toBe(
    'Set “Group by” or “Min MAPQ”, not --force, on a--seed.',
  );
});

test('paths of either system are understood', () => {
  expect(derivedName('C:\\data\\tox21.csv.gz', '-split.csv')).toBe('tox21-split.csv');
  expect(derivedName('molnet:bbbp', '-bundle')).toBe('bbbp-bundle');
  expect(['/a/b.csv', 'C:\\a\\b.csv', 'b.csv'].map(folderOf)).toEqual(['/a/', 'C:\\a\\', '']);
  expect(['/a', 'C:\\a', 'a/b'].map(isAbsolute)).toEqual([true, true, false]);
});
