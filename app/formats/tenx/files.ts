// The three files of a Matrix Market folder. GEO puts a sample's name before or after each one's own.
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Probe } from '../../dataset/probe.ts';
import { InputError } from '../../runtime/errors.ts';
import { checkInput } from '../../runtime/files/input.ts';

const ENDING = /\.mtx(\.gz)?$/i;

export interface MarketFiles {
  matrix: string;
  features: string;
  barcodes: string;
}

/** A file beside its own gzipped copy counts once. macOS leaves files that begin with a dot. */
export function matricesAmong(names: string[]): string[] {
  return names.filter((name) => ENDING.test(name) && !name.startsWith('.') && !names.includes(`${name}.gz`));
}

export function marketFiles({ path, name, entries }: Probe): MarketFiles {
  const folder = entries ? path : dirname(path);
  const names = entries ?? readdirSync(folder);
  const matrix = entries ? matricesAmong(entries)[0] : basename(path);
  const stem = matrix.replace(ENDING, '');
  const around = /^(.*)matrix(.*)$/i.exec(stem);
  const stemsOf = (word: string) => (around ? [around[1] + word + around[2]] : [`${stem}_${word}`, `${stem}.${word}`]);
  const endings = /\.gz$/i.test(matrix) ? ['.tsv.gz', '.tsv'] : ['.tsv', '.tsv.gz'];

  function companion(...words: string[]): string {
    const wanted = words.flatMap(stemsOf).flatMap((start) => endings.map((ending) => start + ending));
    const found = wanted.flatMap((each) => names.filter((entry) => entry.toLowerCase() === each.toLowerCase())).at(0);
    if (found) return join(folder, found);
    const problem = `${name} needs ${wanted[0]}, which names the matrix's ${words[0]}.`;
    throw new InputError(problem, `Put it beside ${matrix}, gzipped or not.`);
  }
  const files = {
    matrix: join(folder, matrix),
    features: companion('features', 'genes'),
    barcodes: companion('barcodes'),
  };
  Object.values(files).forEach(checkInput);
  return files;
}
