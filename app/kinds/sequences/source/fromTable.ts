import { basename } from 'node:path';
import { findColumn } from '../../../dataset/column.ts';
import { isResidue } from '../../../formats/fasta/cursor.ts';
import { IndexBuilder, type SequenceFile, STRETCH } from '../../../formats/fasta/sequenceIndex.ts';
import type { Annotations } from '../../../formats/table/columns/annotations.ts';
import { readTable } from '../../../formats/table/read.ts';
import { holdsRecords, MISSING, sequenceColumns, sidesBeside, twoSidedWarnings } from '../../../formats/table/sides.ts';
import { InputError } from '../../../runtime/errors.ts';
import { Growing } from '../../../runtime/growing.ts';
import { defineTask } from '../../../runtime/task.ts';
import { formatCount, listed } from '../../../runtime/wording.ts';
import type { SequenceRecipe } from '../options.ts';
import { describeSpelling, residuesOf, type Spelling, spellingOf } from './tokens.ts';

const ID_NAME = /^((seq(uence)?|protein|gene|uniprot|record)[ _.-]?)?(id|name|accession|entry|identifier|header)$/i;

/** These spell peptides too, but a peptide is not written with one capital. */
const TOTAL = /^(Grand [Tt]otal|Totals?|Sum|Mean|Average|Median)$/;

export interface TableSequences extends Annotations {
  file: SequenceFile;
  unreadable: Map<number, string>;
  format: string;
  sheet?: string;
  tableColumns: string[];
  sequenceColumn: string;
  idColumn?: string;
  otherSides: string[];
}

function readCell(cell: string, spelling: Spelling, line: number): { sequence?: string; fault?: string } {
  if (TOTAL.test(cell)) return { fault: `is a row of totals, on line ${formatCount(line)}` };
  const sequence = cell && !MISSING.test(cell) ? residuesOf(cell, spelling) : '';
  if (sequence === '') return { fault: 'has no sequence' };
  if (!sequence) return { fault: `is not written in ${describeSpelling(spelling)}, on line ${formatCount(line)}` };
  for (let i = 0; i < sequence.length; i++) {
    if (!isResidue[sequence.charCodeAt(i)]) {
      return { fault: `has "${sequence[i]}", which is not a residue, on line ${formatCount(line)}` };
    }
  }
  return { sequence };
}

function spellingWarnings(spelling: Spelling, column: string): string[] {
  const holds = `The column "${column}" holds ${describeSpelling(spelling)}`;
  if (spelling.type === 'three letters') return [`${holds}, and each is read as one residue.`];
  if (spelling.type === 'joined') return [];
  return [
    `${holds} that begin ${spelling.step} apart, so the residues that they share are read once. To join them end to end, use --kmer-step ${spelling.k}.`,
  ];
}

/** A table's sequences, indexed in memory as a file's are, and its other columns. */
export const readSequenceTable = defineTask(
  'sequences.table',
  async (source: SequenceRecipe['source'], job): Promise<TableSequences> => {
    const name = basename(source.path);
    const table = await readTable(source.path, source, job, holdsRecords(source.sequenceColumn, sequenceColumns));
    const candidates = source.sequenceColumn
      ? [findColumn(table.columns, source.sequenceColumn, name).name]
      : sequenceColumns(table);
    if (candidates.length === 0) {
      const names = listed(
        table.columns.map((column) => column.name),
        20,
      );
      throw new InputError(
        `No column of ${name} looks like sequences. It has ${names}.`,
        'Name one with --sequence-column.',
      );
    }
    const [sequenceColumn, ...others] = candidates;
    const idColumn = source.idColumn
      ? findColumn(table.columns, source.idColumn, name).name
      : table.columns.find((column) => column.name !== sequenceColumn && ID_NAME.test(column.name))?.name;
    const ids = idColumn === undefined ? [] : table.text(idColumn);

    const builder = new IndexBuilder(name);
    const text = new Growing(Uint8Array);
    const unreadable = new Map<number, string>();
    const spelling = spellingOf(table.text(sequenceColumn), source.kmerStep);
    table.text(sequenceColumn).forEach((cell, row) => {
      const malformed = table.malformed.get(row);
      const { sequence = '', fault } = malformed
        ? { fault: `cannot be read: ${malformed}` }
        : readCell(cell, spelling, table.lines[row]);
      const residues = Buffer.from(sequence);
      if (fault) unreadable.set(row, fault);
      builder.addName(ids[row] || String(row));
      for (let at = 0; at < residues.length; at += STRETCH) builder.mark(text.length + at);
      text.append(residues, 0, residues.length);
      builder.endRecord(residues.length);
    });

    const otherSides = sidesBeside(table, sequenceColumn);
    const typed = table.ignoring(new Set(unreadable.keys()));
    const warnings = [...typed.warnings, ...twoSidedWarnings(name, 'sequences', otherSides)];
    if (!source.kmerStep) warnings.push(...spellingWarnings(spelling, sequenceColumn));
    if (others.length > 0) {
      const choice = `Choose ${listed(others).replace(' and ', ' or ')} with --sequence-column.`;
      warnings.push(`Several columns look like sequences, and "${sequenceColumn}" is used. ${choice}`);
    }
    const kept = table.columns.filter((column) => column.name !== sequenceColumn && column.name !== idColumn);
    return {
      file: { ...builder.finish(), content: { name, size: text.length, type: 'memory', bytes: text.finish() } },
      columns: new Map(kept.map((column) => [column.name, typed.column(column.name)])),
      tableColumns: table.columns.map((column) => column.name),
      ...{
        unreadable,
        warnings,
        format: table.format,
        ...(table.sheet && { sheet: table.sheet }),
        sequenceColumn,
        idColumn,
        otherSides,
      },
    };
  },
);
