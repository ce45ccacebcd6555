import { basename } from 'node:path';
import { findColumn } from '../dataset/column.ts';
import { isResidue } from '../fasta/cursor.ts';
import { Growing } from '../fasta/growing.ts';
import { IndexBuilder, type SequenceFile, STRETCH } from '../fasta/sequenceIndex.ts';
import type { SourceOptions } from '../recipe.ts';
import { InputError } from '../runtime/errors.ts';
import { defineTask } from '../runtime/task.ts';
import { formatCount, listed } from '../runtime/wording.ts';
import { readTable } from '../table/read.ts';
import { MISSING, sequenceColumns, sidesBeside, twoSidedWarnings } from '../table/sides.ts';
import type { Annotations } from './annotations.ts';

const ID_NAME = /^((seq(uence)?|protein|gene|uniprot|record)[ _.-]?)?(id|name|accession|entry|identifier|header)$/i;

export interface TableSequences extends Annotations {
  file: SequenceFile;
  unreadable: Map<number, string>;
  format: string;
  tableColumns: string[];
  sequenceColumn: string;
  idColumn?: string;
  otherSides: string[];
}

function faultOf(sequence: string, line: number): string | undefined {
  if (!sequence || MISSING.test(sequence)) return 'has no sequence';
  for (let i = 0; i < sequence.length; i++) {
    if (!isResidue[sequence.charCodeAt(i)]) {
      return `has "${sequence[i]}", which is not a residue, on line ${formatCount(line)}`;
    }
  }
  return undefined;
}

/** A table's sequences, indexed in memory as a file's are, and its other columns. */
export const readSequenceTable = defineTask(
  'sequences.table',
  async (source: SourceOptions, job): Promise<TableSequences> => {
    const name = basename(source.path);
    const table = await readTable(source.path, source, job);
    const candidates = source.sequenceColumn
      ? [findColumn(table.columns, source.sequenceColumn, name).name]
      : sequenceColumns(table);
    if (candidates.length === 0) {
      throw new InputError(`No column of ${name} looks like sequences.`, 'Name it with --sequence-column.');
    }
    const [sequenceColumn, ...others] = candidates;
    const idColumn = source.idColumn
      ? findColumn(table.columns, source.idColumn, name).name
      : table.columns.find((column) => column.name !== sequenceColumn && ID_NAME.test(column.name))?.name;
    const ids = idColumn === undefined ? [] : table.text(idColumn);

    const builder = new IndexBuilder(name);
    const text = new Growing(Uint8Array);
    const unreadable = new Map<number, string>();
    table.text(sequenceColumn).forEach((cell, row) => {
      const sequence = cell.replace(/\s+/g, '');
      const malformed = table.malformed.get(row);
      const fault = malformed ? `cannot be read: ${malformed}` : faultOf(sequence, table.lines[row]);
      const residues = Buffer.from(fault ? '' : sequence);
      if (fault) unreadable.set(row, fault);
      builder.addName(ids[row] || String(row));
      for (let at = 0; at < residues.length; at += STRETCH) builder.mark(text.length + at);
      text.append(residues, 0, residues.length);
      builder.endRecord(residues.length);
    });

    const otherSides = sidesBeside(table, sequenceColumn);
    const warnings = [...table.warnings, ...twoSidedWarnings(name, 'sequences', otherSides)];
    if (others.length > 0) {
      const choice = `Choose ${listed(others).replace(' and ', ' or ')} with --sequence-column.`;
      warnings.push(`Several columns look like sequences, and "${sequenceColumn}" is used. ${choice}`);
    }
    const kept = table.columns.filter((column) => column.name !== sequenceColumn && column.name !== idColumn);
    return {
      file: { ...builder.finish(), content: { name, size: text.length, type: 'memory', bytes: text.finish() } },
      columns: new Map(kept.map((column) => [column.name, table.column(column.name)])),
      tableColumns: table.columns.map((column) => column.name),
      ...{ unreadable, warnings, format: table.format, sequenceColumn, idColumn, otherSides },
    };
  },
);
