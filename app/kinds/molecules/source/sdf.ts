import { findColumn } from '../../../dataset/column.ts';
import type { Probe } from '../../../dataset/probe.ts';
import type { Named } from '../../../dataset/several/names.ts';
import { looksLikeSdf, type SdfRecord, sdfRecords } from '../../../formats/sdf/records.ts';
import { tableFromRows } from '../../../formats/table/columns/fromRows.ts';
import { columnLike } from '../../../formats/table/join.ts';
import { readBytes } from '../../../formats/table/rows/bytes.ts';
import { decodeText } from '../../../formats/table/rows/charset.ts';
import type { Table } from '../../../formats/table/table.ts';
import { InputError } from '../../../runtime/errors.ts';
import { sha256 } from '../../../runtime/hash.ts';
import type { Job } from '../../../runtime/job.ts';
import { Stages } from '../../../runtime/stages.ts';
import { defineTask } from '../../../runtime/task.ts';
import { counted } from '../../../runtime/wording.ts';
import { inChunks } from '../chemistry/chunks.ts';
import { eachStructure } from '../chemistry/guard.ts';
import { CHEMISTRY_VERSION, consume, Unreadable } from '../chemistry/rdkit.ts';
import type { MoleculeRecipe } from '../options.ts';
import { type MoleculeFile, someStructures, type Structures } from './file.ts';

/** Records times distinct data items. Each record could bring its own, and the table would grow with the square. */
const MOST_CELLS = 100e6;

export function isSdf({ head }: Probe): boolean {
  // Only ASCII matters here, and dropping the zero bytes reads it in UTF-16 too.
  return looksLikeSdf(
    Buffer.from(head)
      .toString('latin1')
      .replace(/\0/g, '')
      .replace(/\r*\n|\r/g, '\n'),
  );
}

const convertTask = defineTask('molecules.molfiles', async (molfiles: (string | undefined)[], job) => {
  const found = await eachStructure(molfiles, job, (molfile, toolkit) => {
    if (molfile === undefined) throw new Unreadable('the record does not have exactly one "M  END" line');
    return consume(toolkit.fromMolfile(molfile), (mol) => mol.get_smiles());
  });
  return found.map((smiles) => (smiles instanceof Unreadable ? { fault: smiles.message } : { smiles }));
});

async function convert(records: SdfRecord[], job: Job): Promise<Structures> {
  const smiles: string[] = [];
  const faults = new Map<number, string>();
  for await (const [, part] of inChunks(
    records.map(({ molfile }) => molfile),
    convertTask,
    'Reading molfiles',
    job,
  )) {
    for (const { smiles: found = '', fault } of part) {
      if (fault) faults.set(smiles.length, fault);
      smiles.push(found);
    }
  }
  return { smiles, faults };
}

/** The titles, if there are any, and then the data items. */
function tableOf(records: SdfRecord[], file: string, source: MoleculeRecipe['source'], warnings: string[]): Table {
  const items = new Set<string>();
  for (const record of records) for (const item of record.items.keys()) items.add(item);
  if (items.size * records.length > MOST_CELLS) {
    throw new InputError(
      `${file} has ${counted(items.size, 'different data item')}, too many for a table.`,
      'Remove those that you do not need.',
    );
  }
  let title = 'title';
  while (items.has(title)) title = `_${title}`;
  const names = [...(records.some((record) => record.title) ? [title] : []), ...items];
  return tableFromRows({
    ...{ file, names, warnings, format: 'SDF', options: source, usualDecimal: 'point' },
    rows: records.map((record) =>
      names.map((name) => (name === title ? record.title : (record.items.get(name) ?? ''))),
    ),
    lines: records.map(({ line }) => line),
  });
}

/** Each molfile becomes canonical SMILES, so that all that follows is the same as for a table. */
export async function openSdf(
  { path, name }: Named,
  source: MoleculeRecipe['source'],
  job: Job,
): Promise<MoleculeFile> {
  job.progress('Reading the file', 0, 0);
  const bytes = await readBytes(path);
  const key = ['molecules molfiles', CHEMISTRY_VERSION, sha256(bytes)];
  const { text, warnings } = decodeText(bytes, name, source);
  const { records, doubts } = sdfRecords(text, name);
  const table = tableOf(records, name, source, [...warnings, ...doubts]);
  const chosen = source.morePaths ? columnLike(table, source.smilesColumn) : source.smilesColumn;
  const smilesColumn = chosen && findColumn(table.columns, chosen, name).name;
  const stages = new Stages();
  let all: Structures | undefined = smilesColumn ? { smiles: table.text(smilesColumn), faults: new Map() } : undefined;
  return {
    ...{ table, smilesColumn, warnings: [], extension: '.sdf' },
    sources: [{ path, name, length: table.length }],
    async structures(own, rows) {
      if (!rows)
        return (all ??= await stages.get('all', null, own, (staged) =>
          staged.cache.remember(key, () => convert(records, staged)),
        ));
      return all
        ? someStructures(all, rows)
        : convert(
            Array.from(rows, (row) => records[row]),
            own,
          );
    },
    *write(rows) {
      for (const row of rows) yield `${records[row].text}$$$$\n`;
    },
  };
}
