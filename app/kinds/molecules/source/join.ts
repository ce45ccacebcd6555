import { findColumn } from '../../../dataset/column.ts';
import { fileColumn } from '../../../dataset/several/fileColumn.ts';
import { nameOfAll } from '../../../dataset/several/names.ts';
import { joinTables } from '../../../formats/table/join.ts';
import type { TableOptions } from '../../../formats/table/options.ts';
import { extensionOf, writeRows } from '../../../formats/table/write.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { MoleculeFile } from './file.ts';

/** Several files of molecules as one. `chosen` is the column of structures that the user named. */
export function joinMoleculeFiles(files: MoleculeFile[], options: TableOptions, chosen?: string): MoleculeFile {
  if (files.length === 1) return files[0];
  const sources = files.flatMap((file) => file.sources);
  let length = 0;
  const firsts = sources.map((source) => (length += source.length) - source.length);
  const named = files.map(({ table, smilesColumn }, i) => ({ name: sources[i].name, table, records: smilesColumn }));
  const columns = files.flatMap(({ smilesColumn = [] }) => smilesColumn);
  const records = chosen
    ? findColumn(
        [...new Set(columns)].map((name) => ({ name })),
        chosen,
        nameOfAll(sources),
      ).name
    : columns.at(0);
  const notes = new Set(files.flatMap((file, i) => Array.from(file.notes ?? [], (row) => firsts[i] + row)));
  const table = joinTables(named, options, records).ignoring(notes);

  /** Each stretch of `rows` that lies in one file, as that file numbers them. */
  function* runsOf(rows: Uint32Array): Generator<[MoleculeFile, Uint32Array]> {
    const { codes } = fileColumn(sources, rows);
    for (let start = 0, end = 0; start < rows.length; start = end) {
      const file = codes[start];
      while (codes[end] === file) end++;
      yield [files[file], rows.subarray(start, end).map((row) => row - firsts[file])];
    }
  }

  const isSdf = files.map(({ extension }) => extension === '.sdf');
  return {
    ...{ sources, table, notes },
    smilesColumn: columns.length === files.length ? records : undefined,
    warnings: [...new Set(files.flatMap(({ warnings }) => warnings))],
    async structures(job, rows) {
      const joined = { smiles: [] as string[], faults: new Map<number, string>() };
      for (const [file, own] of rows ? runsOf(rows) : files.map((one) => [one, undefined] as const)) {
        const { smiles, faults } = await file.structures(job, own);
        for (const [row, fault] of faults) joined.faults.set(joined.smiles.length + row, fault);
        for (const text of smiles) joined.smiles.push(text);
      }
      return joined;
    },
    extension: isSdf[0] ? '.sdf' : extensionOf(table),
    *write(rows) {
      if (!isSdf.includes(true)) return yield* writeRows(table, rows);
      if (isSdf.includes(false)) {
        const [sdf, other] = [true, false].map((wanted) => sources[isSdf.indexOf(wanted)].name);
        throw new InputError(
          `${sdf} is an SDF and ${other} a table, so no one native format holds them both.`,
          'Export a bundle, write a split table, or convert one of them.',
        );
      }
      for (const [file, own] of runsOf(rows)) yield* file.write(own);
    },
  };
}
