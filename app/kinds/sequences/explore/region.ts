import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import { STRETCH } from '../../../formats/fasta/sequenceIndex.ts';
import type { Alphabet } from '../../residues/alphabet.ts';
import { type Composition, emptyComposition, Tally } from '../records/composition.ts';
import type { Records } from '../records/records.ts';

const MOST_LETTERS = 8192;
const BINS = 1024;
const MOST_WINDOWS = 4096;

/** Part of one of the file's sequences, in as much detail as a screen can show. */
export interface Region {
  sequence: number;
  start: number;
  end: number;
  /** The letters of a short region, or the composition of equal bins of a long one. */
  content: { letters: Uint8Array } | (Composition & { isSampled: boolean });
  /** The records cut from it, or an even sample of them if there are thousands. */
  windows?: { rows: Uint32Array; start: Uint32Array; lengths: Uint32Array };
}

interface RegionRequest {
  records: Records;
  alphabet: Alphabet;
  sequence: number;
  start: number;
  end: number;
}

/** Reads at most one stretch for each bin, so that a whole chromosome costs no more than 16 Mb. */
function profileOf({ records, alphabet, sequence, start, end }: RegionRequest): Region['content'] {
  const reader = new ResidueReader(records.file);
  const tally = new Tally(alphabet);
  const composition = emptyComposition(BINS);
  const sample = new Uint8Array(STRETCH);
  const edge = (bin: number): number => start + Math.floor((bin * (end - start)) / BINS);
  for (let bin = 0; bin < BINS; bin++) {
    const count = Math.min(STRETCH, edge(bin + 1) - edge(bin));
    reader.copy(sequence, edge(bin), edge(bin) + count, sample, 0);
    tally.add(sample.subarray(0, count));
    tally.finish(composition, bin);
  }
  return { ...composition, isSampled: end - start > BINS * STRETCH };
}

function windowsIn({ records: { parent, start, lengths }, ...region }: RegionRequest): Region['windows'] {
  const overlaps = (row: number): boolean =>
    parent[row] === region.sequence && start[row] < region.end && start[row] + lengths[row] > region.start;
  let count = 0;
  for (let row = 0; row < parent.length; row++) if (overlaps(row)) count++;
  const step = Math.max(1, Math.ceil(count / MOST_WINDOWS));
  const rows = new Uint32Array(Math.ceil(count / step));
  for (let row = 0, seen = 0; seen < count; row++) {
    if (!overlaps(row)) continue;
    if (seen % step === 0) rows[seen / step] = row;
    seen++;
  }
  rows.sort((a, b) => start[a] - start[b] || a - b);
  return { rows, start: rows.map((row) => start[row]), lengths: rows.map((row) => lengths[row]) };
}

/** Short work, and no task: on the pool it would wait behind a search for neighbours while the user scrolls. */
export function readRegion(asked: RegionRequest): Region {
  const { records, sequence } = asked;
  const end = Math.min(asked.end, records.file.lengths[sequence]);
  const start = Math.min(asked.start, end);
  const request = { ...asked, start, end };
  const content =
    end - start > MOST_LETTERS
      ? profileOf(request)
      : { letters: new ResidueReader(records.file).read(sequence, start, end) };
  return { sequence, start, end, content, windows: records.isCut ? windowsIn(request) : undefined };
}
