import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Assignment, recordsOf } from '../dataset/assignment.ts';
import type { Context } from '../dataset/kind.ts';
import { LF } from '../fasta/cursor.ts';
import { Growing } from '../fasta/growing.ts';
import type { SourceOptions } from '../recipe.ts';
import { defineTask } from '../runtime/task.ts';
import { readTable } from '../table/read.ts';
import type { SequenceDataset } from './dataset.ts';
import { RecordReader, type Records } from './records.ts';

const LINE = 60;
const FLUSH_BYTES = 2 ** 20;

const writeFastx = defineTask(
  'sequences.writeFastx',
  ({ records, rows, path }: { records: Records; rows: Uint32Array; path: string }, job) => {
    const reader = new RecordReader(records);
    const pending = new Growing(Uint8Array);
    const descriptor = openSync(path, 'w');
    const put = (bytes: Uint8Array): void => pending.append(bytes, 0, bytes.length);
    const flush = (): void => {
      job.check();
      writeFileSync(descriptor, pending.contents.subarray(0, pending.length));
      pending.length = 0;
    };
    const putWrapped = (part: Uint8Array, offset: number): void => {
      for (let at = 0, end = 0; at < part.length; at = end) {
        const column = (offset + at) % LINE;
        if (column === 0) pending.push(LF);
        end = Math.min(part.length, at + LINE - column);
        pending.append(part, at, end);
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
    } finally {
      closeSync(descriptor);
    }
  },
);

const writeTables = defineTask(
  'sequences.writeTables',
  async ({ source, parts }: { source: SourceOptions; parts: { path: string; rows: Uint32Array }[] }, job) => {
    const table = await readTable(source.path, source, job);
    const { stringify } = await import('csv-stringify/sync');
    const names = table.columns.map(({ name }) => name);
    const cells = names.map((name) => table.text(name));
    for (const { path, rows } of parts) {
      writeFileSync(path, stringify([names, ...Array.from(rows, (row) => cells.map((column) => column[row]))]));
    }
  },
);

/** FASTA, FASTQ or CSV, as the source is. Windows of a table's sequences are not rows of it, so they become FASTA. */
export async function writeNative(
  { dataset, recipe, job }: Context<SequenceDataset>,
  assignment: Assignment,
  folder: string,
): Promise<void> {
  const records = dataset.pieces;
  const isTable = dataset.table && !records.isCut;
  const extension = isTable ? 'csv' : records.file.qualities ? 'fastq' : 'fasta';
  const parts = assignment.names
    .map((name, part) => ({ path: join(folder, `${name}.${extension}`), rows: recordsOf(assignment, part) }))
    .filter(({ rows }) => rows.length > 0);
  if (isTable) {
    const tableParts = parts.map(({ path, rows }) => ({ path, rows: rows.map((row) => records.parent[row]) }));
    return job.run(writeTables({ source: recipe.source, parts: tableParts }));
  }
  let done = 0;
  for await (const _ of job.map(parts.map((part) => writeFastx({ records, ...part })))) {
    job.progress('Writing sequences', ++done, parts.length);
  }
}
