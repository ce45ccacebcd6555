import { basename } from 'node:path';
import { findColumn } from '../../../dataset/column.ts';
import type { Probe } from '../../../dataset/probe.ts';
import { peekTable, readTable } from '../../../formats/table/read.ts';
import { cannotBeSmiles } from '../../../formats/table/resemblance.ts';
import { holdsRecords, structureColumns } from '../../../formats/table/sides.ts';
import type { Table } from '../../../formats/table/table.ts';
import { extensionOf, writeRows } from '../../../formats/table/write.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { listed } from '../../../runtime/wording.ts';
import type { MoleculeRecipe } from '../options.ts';
import { catalogueEntry } from './columns.ts';
import { type MoleculeFile, someStructures } from './file.ts';

export async function isMoleculeTable(probe: Probe, source: MoleculeRecipe['source']): Promise<boolean> {
  const table = await peekTable(probe, source, source.smilesColumn);
  return table !== undefined && (source.smilesColumn !== undefined || structureColumns(table).length > 0);
}

function chooseStructures(table: Table, name: string, chosen?: string): { column: string; warnings: string[] } {
  const given = chosen ?? catalogueEntry(table, name)?.smilesColumn;
  if (given) return { column: findColumn(table.columns, given, name).name, warnings: [] };
  const [column, ...others] = structureColumns(table);
  if (!column) {
    throw new InputError(
      `No column of ${name} is named like "smiles" or holds what looks like SMILES.`,
      `Name one of ${listed(table.columns.map((info) => info.name))} with --smiles-column.`,
    );
  }
  const warning = `The structures are read from "${column}". To use ${listed(others.map((other) => `"${other}"`))} instead, give --smiles-column.`;
  return { column, warnings: others.length > 0 ? [warning] : [] };
}

export async function openMoleculeTable(source: MoleculeRecipe['source'], job: Job): Promise<MoleculeFile> {
  const name = basename(source.path);
  const whole = await readTable(source.path, source, job, holdsRecords(source.smilesColumn, structureColumns));
  if (whole.length === 0) throw new InputError(`${name} has a header and no rows.`, 'Check that it was saved whole.');
  const { column, warnings } = chooseStructures(whole, name, source.smilesColumn);
  const all = { smiles: whole.text(column), faults: whole.malformed };
  // Which rows RDKit refuses is known only later, and the table must show at once.
  const notes = new Set(all.smiles.flatMap((cell, row) => (cannotBeSmiles(cell) ? row : [])));
  const table = whole.ignoring(notes);
  return {
    table,
    notes,
    smilesColumn: column,
    warnings,
    structures: async (_job, rows) => (rows ? someStructures(all, rows) : all),
    extension: extensionOf(table),
    write: (rows) => writeRows(table, rows),
  };
}
