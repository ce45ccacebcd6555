// For tests: files of sequences, and what a dataset says of them.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { rowRange, valueAt } from '../../dataset/column.ts';
import type { Context } from '../../dataset/kind.ts';
import { runOnce } from '../../document/document.ts';
import { type EncodingOptions, recipeSchema, type SourceOptions } from '../../recipe/schema.ts';
import { seededRandom } from '../../runtime/random.ts';
import type { SequenceDataset } from './dataset.ts';

const random = seededRandom(3);

export const AMINO_ACIDS = 'ACDEFGHIKLMNPQRSTVWY';

export function randomResidues(length: number, letters = 'ACGT'): string {
  return Array.from({ length }, () => letters[Math.floor(random() * letters.length)]).join('');
}

export const folder = mkdtempSync(join(tmpdir(), 'aliquot-sequences-'));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
export function save(content: string | Uint8Array, extension = 'txt'): string {
  const path = join(folder, `${files++}.${extension}`);
  writeFileSync(path, content);
  return path;
}

export function study<T>(
  content: string,
  source: Partial<SourceOptions>,
  work: (context: Context<SequenceDataset>) => Promise<T>,
  encoding: EncodingOptions = {},
): Promise<T> {
  const recipe = recipeSchema.parse({ source: { path: save(content), ...source }, encoding });
  return runOnce(recipe, (context) => work(context as Context<SequenceDataset>));
}

/** Everything that a dataset says, with its columns as plain values. */
interface Described extends Pick<SequenceDataset, 'alphabet' | 'labels' | 'warnings' | 'noun'> {
  values: Record<string, unknown[]>;
  residues: string[];
  unreadable: Record<number, string>;
  ids: string[];
}

export function describeFile(content: string, source: Partial<SourceOptions> = {}): Promise<Described> {
  return study(content, source, async ({ dataset, job }) => {
    const rows = rowRange(0, dataset.length);
    const values: Record<string, unknown[]> = {};
    for (const { name, type } of dataset.columns) {
      const column = await dataset.column(name, job);
      expect(column.type).toBe(type);
      values[name] = Array.from(rows, (row) => valueAt(column, row));
    }
    const { alphabet, labels, warnings, noun } = dataset;
    const residues = (await dataset.records(rows, job)).map(({ data }) => data.residues);
    const unreadable = Object.fromEntries(await dataset.unreadable());
    return { alphabet, labels, warnings, noun, values, residues, unreadable, ids: dataset.names() };
  });
}
