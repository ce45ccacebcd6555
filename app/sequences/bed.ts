import { basename } from 'node:path';
import { closeContent, openContent } from '../fasta/content.ts';
import { Cursor, END } from '../fasta/cursor.ts';
import { Fasta } from '../fasta/fasta.ts';
import { Growing } from '../fasta/growing.ts';
import type { SequenceFile } from '../fasta/sequenceIndex.ts';
import { InputError } from '../runtime/errors.ts';
import type { Job } from '../runtime/job.ts';
import { defineTask } from '../runtime/task.ts';
import { formatCount } from '../runtime/wording.ts';
import { type Annotations, annotationsFromText } from './annotations.ts';
import type { Pieces } from './records.ts';

const LONGEST_LINE = 2 ** 20;
const MOST_INTERVALS = 20_000_000;
/** BED's fourth to sixth fields. */
const OPTIONAL_FIELDS = ['name', 'score', 'strand'];

async function forEachLine(path: string, job: Job, visit: (line: string, number: number) => void): Promise<void> {
  const content = await openContent(path, job);
  try {
    const cursor = new Cursor(content, (position) => job.progress('Reading intervals', position, content.size));
    const bytes = new Growing(Uint8Array);
    const decoder = new TextDecoder();
    for (; cursor.peek() !== END; cursor.endLine()) {
      bytes.length = 0;
      if (cursor.restOfLine(bytes, LONGEST_LINE) === LONGEST_LINE) {
        throw new InputError(`Line ${formatCount(cursor.line)} of ${content.name} is too long for a BED file.`);
      }
      visit(decoder.decode(bytes.contents.subarray(0, bytes.length)).trim(), cursor.line);
    }
  } finally {
    closeContent(content);
  }
}

/** R puts text in quotes unless it is told not to. */
function fieldsOf(line: string): string[] {
  return line.split(line.includes('\t') ? '\t' : / +/).map((field) => field.trim().replace(/^"(.*)"$/, '$1'));
}

/** The intervals of a BED file, in its order, checked against the sequences that they lie on. */
export const readBed = defineTask(
  'sequences.bed',
  async ({ path, file }: { path: string; file: SequenceFile }, job): Promise<Pieces & Annotations> => {
    const fasta = new Fasta(file, new Map());
    const [parent, start, lengths] = [0, 1, 2].map(() => new Growing(Uint32Array));
    const cells = OPTIONAL_FIELDS.map((): string[] => []);
    await forEachLine(path, job, (line, number) => {
      if (/^($|#|(track|browser)(\s|$))/.test(line)) return;
      const refuse = (problem: string, remedy: string): never => {
        throw new InputError(`Line ${formatCount(number)} of ${basename(path)} ${problem}`, remedy);
      };
      const [name, from = '', to = '', ...rest] = fieldsOf(line);
      if (parent.length === 0 && /start/i.test(from) && /end|stop/i.test(to)) return;
      if (!/^\d+$/.test(from) || !/^\d+$/.test(to)) {
        refuse('is not an interval.', 'BED has a name, a start and an end, in whole numbers, divided by tabs.');
      }
      const record = fasta.indexOf(name);
      if (record < 0) {
        const other = [`chr${name}`, name.replace(/^chr/, '')].find((spelling) => fasta.indexOf(spelling) >= 0);
        const remedy = other ? `There it is "${other}".` : `Its names are like "${fasta.headers.name(0)}".`;
        refuse(`names "${name.slice(0, 100)}", which is not in ${file.content.name}.`, remedy);
      }
      if (Number(to) <= Number(from)) refuse('ends at or before its start.', 'BED counts from 0, and omits the end.');
      if (Number(to) > fasta.lengths[record]) {
        const length = formatCount(fasta.lengths[record]);
        refuse(`runs past the end of ${name}, at ${length}.`, 'Check that both files are of one assembly.');
      }
      if (parent.length === MOST_INTERVALS) refuse('is past the limit of 20 million intervals.', 'Divide the file.');
      parent.push(record);
      start.push(Number(from));
      lengths.push(Number(to) - Number(from));
      cells.forEach((column, i) => column.push(rest[i] === '.' ? '' : (rest[i] ?? '')));
    });
    if (parent.length === 0) throw new InputError(`${basename(path)} has no intervals.`, 'Choose a BED file.');
    const filled = OPTIONAL_FIELDS.map((name, i): [string, string[]] => [name, cells[i]]).filter(([, column]) =>
      column.some(Boolean),
    );
    const annotations = annotationsFromText(filled, (row) => `interval ${formatCount(row + 1)}`);
    return { parent: parent.finish(), start: start.finish(), lengths: lengths.finish(), ...annotations };
  },
);
