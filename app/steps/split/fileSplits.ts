// The split that files' names tell. The window loads this file too.
import { wordsOf } from '../../dataset/columnNames.ts';
import type { Description } from '../../dataset/dataset.ts';
import { methodOf, type MethodOptions } from './options.ts';

const SPLIT_WORD = /(?<=^| )(?:(train|test)(?:ing)?\d*|(?:val|valid|validation|dev)\d*|fold ?(\d+))(?= |$)/g;

function splitsIn(path: string): string[] {
  // A pipe is /dev/stdin or /dev/fd/63.
  const words = wordsOf(path.replace(/^\/dev\//, ''));
  return Array.from(words.matchAll(SPLIT_WORD), ([, word, fold]) => (fold ? `fold${Number(fold)}` : word || 'valid'));
}

/**
 * Each file's split, by a word in its name or folders. What all the files say, says nothing: `test/fold0_train.csv`
 * beside `test/fold0_val.csv` is train. Undefined unless that leaves each file one split, and not all the same one.
 */
export function splitsInNames(paths: string[]): string[] | undefined {
  const said = paths.map(splitsIn);
  for (const word of [...(said.at(0) ?? [])]) {
    if (said.every((words) => words.includes(word))) for (const words of said) words.splice(words.indexOf(word), 1);
  }
  if (said.length === 0 || said.some((words) => new Set(words).size !== 1)) return undefined;
  const splits = said.map(([split]) => split);
  return new Set(splits.map((split) => split.startsWith('fold'))).size === 1 ? splits : undefined;
}

/** The splits that the files' names tell, if the options ask for the user's own split and name none. */
export function splitsGuessed({ sources }: Description, options: MethodOptions): Pick<MethodOptions, 'fileSplits'> {
  const isOpen = methodOf(options) === 'column' && !(options.assignment ?? options.splitColumn ?? options.fileSplits);
  const fileSplits = isOpen ? splitsInNames(sources.map(({ path }) => path)) : undefined;
  return fileSplits ? { fileSplits } : {};
}
