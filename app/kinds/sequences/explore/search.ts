import { rowRange } from '../../../dataset/column.ts';
import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Alphabet } from '../../residues/alphabet.ts';
import type { SequenceDataset } from '../dataset.ts';
import { batches, RecordReader, type Records } from '../records/records.ts';
import { finderOf, parseMotif } from './motif.ts';

const PART = 2 ** 20;
const MOST_HITS = 500_000;

interface Search {
  alphabet: Alphabet;
  motif: string;
}

type Found = (start: number, strand: number) => void;

/** Copies the residues `from` to `to - 1` of what is searched to the start of `part`. */
type Copy = (from: number, to: number, part: Uint8Array) => void;

/** A function that finds the matches in so many residues, a part at a time. */
function searcherOf({ alphabet, motif }: Search, job: Job): (length: number, copy: Copy, found: Found) => void {
  const patterns = parseMotif(motif, alphabet);
  const finders = patterns.map(finderOf);
  const part = new Uint8Array(PART + patterns[0].length - 1);
  return (length, copy, found) => {
    for (let from = 0; from < length; from += PART) {
      job.check();
      const to = Math.min(length, from + part.length);
      copy(from, to, part);
      const residues = part.subarray(0, to - from);
      finders.forEach((find, strand) => find(residues, (at) => found(from + at, strand)));
    }
  };
}

const countInRecords = defineTask(
  'sequences.countMotif',
  ({ records, rows, ...rest }: Search & { records: Records; rows: Uint32Array }, job) => {
    const search = searcherOf(rest, job);
    const reader = new RecordReader(records);
    return rows.map((row) => {
      let count = 0;
      const copy: Copy = (from, to, part) => reader.copy(row, to - from, part, 0, from);
      search(records.lengths[row], copy, () => count++);
      return count;
    });
  },
);

/** The number of matches in each record. */
export async function countMotif(dataset: SequenceDataset, motif: string, job: Job): Promise<Uint32Array> {
  const { pieces: records, alphabet, length } = dataset;
  const counts = new Uint32Array(length);
  const all = batches(records, rowRange(0, length));
  let done = 0;
  for await (const part of job.map(Array.from(all, (rows) => countInRecords({ records, rows, alphabet, motif })))) {
    counts.set(part, done);
    job.progress('Searching for the motif', (done += part.length), length);
  }
  return counts;
}

/** Where a motif lies on one sequence, ascending. */
export interface Hits {
  sequence: number;
  /** Of the motif. */
  length: number;
  starts: Uint32Array;
  /** 1 where the match is on the other strand. */
  reversed: Uint8Array;
  /** More than are listed, if there are very many: the first are listed then. */
  total: number;
}

export const findHits = defineTask(
  'sequences.findHits',
  (input: Search & { file: SequenceFile; sequence: number }, job): Hits => {
    const { sequence, file } = input;
    const keys: number[] = [];
    const totals = [0, 0];
    const reader = new ResidueReader(file);
    const copy: Copy = (from, to, part) => reader.copy(sequence, from, to, part, 0);
    searcherOf(input, job)(file.lengths[sequence], copy, (start, strand) => {
      if (totals[strand]++ < MOST_HITS) keys.push(2 * start + strand);
    });
    const sorted = Float64Array.from(keys).sort().subarray(0, MOST_HITS);
    return {
      sequence,
      length: parseMotif(input.motif, input.alphabet)[0].length,
      starts: Uint32Array.from(sorted, (key) => Math.floor(key / 2)),
      reversed: Uint8Array.from(sorted, (key) => key % 2),
      total: totals[0] + totals[1],
    };
  },
);

/** 1 for each record whose id or description holds every word of `text`, in any case. */
export const matchHeaders = defineTask(
  'sequences.matchHeaders',
  ({ records, text }: { records: Records; text: string }, job) => {
    const reader = new RecordReader(records);
    const words = text.toLowerCase().trim().split(/\s+/);
    return new Uint8Array(records.lengths.length).map((_, row) => {
      job.check();
      const header = reader.header(row).toLowerCase();
      return Number(words.every((word) => header.includes(word)));
    });
  },
);

/** All records by name, with numbers in order of size: chr2 comes before chr10. Windows follow their position. */
export const sortByName = defineTask('sequences.sortByName', (records: Records, job) => {
  const reader = new RecordReader(records);
  const keys: string[] = [];
  records.parent.forEach((parent, row) => {
    job.check();
    keys[parent] ??= reader
      .parentName(row)
      .toLowerCase()
      .replace(/\d+/g, (digits) => digits.padStart(12, '0'));
  });
  const { parent, start } = records;
  return rowRange(0, parent.length).sort((a, b) => {
    const first = keys[parent[a]];
    const second = keys[parent[b]];
    return first === second ? start[a] - start[b] || a - b : first < second ? -1 : 1;
  });
});
