import { expect, it } from 'vitest';
import { splitsInNames } from './fileSplits.ts';

it.each([
  ['train.csv test.csv', 'train test'],
  ['biosnap-val.csv.gz biosnap-test.csv.gz', 'valid test'],
  ['X_train.csv devSet.csv Testing.csv', 'train valid test'],
  ['data/train/x.fa data/train/y.fa data/test/x.fa', 'train train test'],
  ['C:\\test\\train\\train.fa C:\\test\\validation\\a.fa', 'train valid'],
  ['/home/dev/test/train1.csv /home/dev/test/test.csv', 'train test'],
  ['fold3.bam fold_04.bam', 'fold3 fold4'],
  ['fold0_train.csv fold0_test.csv', 'train test'],
])('reads %s as %s', (paths, splits) => {
  expect(splitsInNames(paths.split(' '))).toEqual(splits.split(' '));
});

it.each([
  'train.csv contest.csv',
  'train.csv scaffold1.csv',
  'train.csv test.csv extra.csv',
  'train_val.csv test.csv',
  'train_a.csv train_b.csv',
  'test/a.csv test/train.csv',
  'fold1.csv test.csv',
  '/dev/stdin test.csv',
  'test.csv',
])('reads no split in %s', (paths) => {
  expect(splitsInNames(paths.split(' '))).toBeUndefined();
});
