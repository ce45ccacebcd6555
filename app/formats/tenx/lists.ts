// barcodes.tsv, and features.tsv or genes.tsv: a line for each, with tabs and no header.
import { isUtf8 } from 'node:buffer';
import { basename } from 'node:path';
import { InputError } from '../../runtime/errors.ts';
import { counted } from '../../runtime/wording.ts';
import { arrayOf, type H5Array } from '../hdf5/tree.ts';
import { readBytes } from '../table/rows/bytes.ts';
import type { Features } from './annData.ts';

/** R puts text in quotes. */
const bare = (field: string) => field.trim().replace(/^"(.*)"$/, '$1');

/** Up to the first `most` columns. */
async function readColumns(path: string, most: number): Promise<H5Array[]> {
  const name = basename(path);
  const bytes = await readBytes(path);
  if (!isUtf8(bytes) || bytes.includes(0)) throw new InputError(`${name} is not UTF-8 text.`, 'Save it as UTF-8.');
  const lines = bytes.toString().split(/\r\n?|\n/);
  const filled = lines.filter((line) => line.trim());
  const fieldsOf = (line: string) => line.trimEnd().split('\t', most);
  const columns = fieldsOf(filled.at(0) ?? '').map((): string[] => []);
  lines.forEach((line, i) => {
    if (!line.trim()) return;
    const fields = fieldsOf(line).map(bare);
    const refuse = (problem: string, remedy: string): never => {
      throw new InputError(`Line ${i + 1} of ${name} ${problem}.`, remedy);
    };
    if (!fields[0]) refuse('has no name', 'Begin every line with one.');
    if (fields.length !== columns.length) {
      const problem = `has ${counted(fields.length, 'field')}, and its first line ${columns.length}`;
      refuse(problem, 'Give every line the same fields, with tabs between them.');
    }
    fields.forEach((field, column) => columns[column].push(field));
  });
  if (filled.length > 0 && filled.every((line) => !line.includes('\t') && /\S[,;| ]+\S/.test(line))) {
    throw new InputError(`The fields of ${name} are not separated by tabs.`, 'Save it with tabs between them.');
  }
  return columns.map((values) => arrayOf('string', values));
}

export async function readBarcodes(path: string): Promise<H5Array> {
  return (await readColumns(path, 1))[0];
}

/** An id, a symbol and, from Cell Ranger 3, a type. Other programs give one name. */
export async function readFeatures(path: string): Promise<Features> {
  const [ids, symbols, types] = (await readColumns(path, 3)) as [H5Array, H5Array?, H5Array?];
  const columns = new Map<string, H5Array>();
  if (symbols) columns.set('gene_ids', ids);
  if (types) columns.set('feature_types', types);
  return { symbols: symbols ?? ids, columns };
}
