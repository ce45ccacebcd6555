import { closeSync, openSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Assignment, recordsOf } from '../../dataset/assignment.ts';
import { LF } from '../../formats/fasta/cursor.ts';
import { extensionOf, writeRows } from '../../formats/table/write.ts';
import { Growing } from '../../runtime/growing.ts';
import { defineTask } from '../../runtime/task.ts';
import { type SequenceContext, SequenceDataset } from './dataset.ts';
import { byEnds } from './records/ends.ts';
import { RecordReader, type Records } from './records/records.ts';
import { readTables, type TableSource } from './source/fromTable.ts';

const LINE = 60;
const FLUSH_BYTES = 2 ** 20;

/** One split's records, and its file's path without the extension. */
interface Part {
  stem: string;
  rows: Uint32Array;
}

const writeFastx = defineTask('sequences.writeFastx', ({ records, rows, stem }: Part & { records: Records }, job) => {
  // Read as Phred+33 and written so, qualities keep their characters whatever their scale.
  const reader = new RecordReader({ ...records, file: { ...records.file, scale: undefined } });
  const pending = new Growing(Uint8Array);
  const descriptor = openSync(stem + (records.file.qualities ? '.fastq' : '.fasta'), 'w');
  const put = (bytes: Uint8Array): void => pending.append(bytes, 0, bytes.length);
  const flush = (): void => {
    job.check();
    writeFileSync(descriptor, pending.contents.subarray(0, pending.length));
    pending.length = 0;
  };
  const putWrapped = (part: Uint8Array, offset: number): void => {
    for (let at = 0; at < part.length;) {
      const column = (offset + at) % LINE;
      if (column === 0) pending.push(LF);
      const end = Math.min(part.length, at + LINE - column);
      pending.append(part, at, end);
      at = end;
    }
    if (pending.length > FLUSH_BYTES) flush();
  };
  try {
    for (const row of rows) {
      // A name from a table can hold a line break.
      const header = reader.header(row).replace(/[\r\n]/g, ' ');
      if (records.file.qualities) {
        put(Buffer.from(`@${header}\n`));
        put(reader.residues(row));
        put(Buffer.from('\n+\n'));
        put(reader.qualities(row).map((score) => score + 33));
      } else {
        put(Buffer.from(`>${header}`));
        reader.walk(row, putWrapped);
      }
      pending.push(LF);
      if (pending.length > FLUSH_BYTES) flush();
    }
    flush();
    return rows.length;
  } finally {
    closeSync(descriptor);
  }
});

const writeTables = defineTask(
  'sequences.writeTables',
  async ({ parts, ...tables }: TableSource & { parts: Part[] }, job) => {
    const { table, sequenceColumn: column } = await readTables(tables, job);
    for (const { stem, rows } of parts) await writeFile(stem + extensionOf(table), writeRows(table, rows, column));
  },
);

/** Aligners pair the reads of two files by their order. So where the source has a file for each end, a split has too. */
function filesOf(dataset: SequenceDataset, { stem, rows }: Part): Part[] {
  const ends = byEnds(dataset, rows);
  return ends ? Object.entries(ends).map(([end, own]) => ({ stem: `${stem}.${end}`, rows: own })) : [{ stem, rows }];
}

/** FASTA, FASTQ or a table, as the source is. Windows of a table's sequences are not rows of it, so they become FASTA. */
export async function writeNative(
  { dataset, recipe, job }: SequenceContext,
  assignment: Assignment,
  folder: string,
): Promise<void> {
  const records = dataset.pieces;
  const parts = assignment.names
    .map((name, part) => ({ stem: join(folder, name), rows: recordsOf(assignment, part) }))
    .flatMap((part) => filesOf(dataset, part))
    .filter(({ rows }) => rows.length > 0);
  if (dataset.table && !records.isCut) {
    const tableParts = parts.map(({ stem, rows }) => ({ stem, rows: rows.map((row) => records.parent[row]) }));
    return job.run(writeTables({ files: dataset.sources, source: recipe.source, parts: tableParts }));
  }
  const total = parts.reduce((sum, { rows }) => sum + rows.length, 0);
  let done = 0;
  for await (const written of job.map(parts.map((part) => writeFastx({ records, ...part })))) {
    job.progress('Writing sequences', (done += written), total);
  }
}
