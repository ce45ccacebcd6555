import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import { consumesRead, consumesReference, DELETION, INSERTION, isAligned } from '../../../formats/sam/cigar.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import { type BamRecord, BASE_CODES, BASES } from '../../../formats/sam/record.ts';
import { zeroedBuffer } from '../../../runtime/buffers.ts';
import { InputError } from '../../../runtime/errors.ts';
import { defineTask } from '../../../runtime/task.ts';
import { listed } from '../../../runtime/wording.ts';
import type { LocusContext } from '../dataset.ts';
import type { ReadTrack } from '../reads/track.ts';
import { visitReads } from '../reads/visit.ts';
import { extentOf, type Windows, windowsOf } from '../source/windows.ts';
import type { Encoding } from './encoding.ts';
import { cut, joined, readTracksOf } from './ofReads.ts';

const STRANDS = ['forward', 'reverse'];
const EVENTS = ['A', 'C', 'G', 'T', 'deleted', 'insertion'];
const [DELETED, INSERTED] = [4, 5];
const COMPLEMENTS = [3, 2, 1, 0, DELETED, INSERTED];
const CELL = STRANDS.length * EVENTS.length;

/** By the four bits of a stored base: its event, or -1. */
const EVENT_OF = Int8Array.from(BASES, (base) => EVENTS.indexOf(base));

/** Adds a read to the counts of the plus strand from `start` on. `same` gives the stored base that `=` stands for. */
function count(read: BamRecord, counts: Int32Array, start: number, same: (column: number) => number): void {
  const length = counts.length / CELL;
  const strand = read.flag & FLAG.reverse ? EVENTS.length : 0;
  let column = read.start - start;
  let at = 0;
  let anchored = false;
  for (const operation of read.cigar()) {
    const size = operation >>> 4;
    if (size === 0) continue;
    const [first, last] = [Math.max(column, 0), Math.min(column + size, length)];
    if (isAligned(operation)) {
      for (let i = first; i < last; i++) {
        const event = EVENT_OF[read.codeAt(at + i - column) || same(i)];
        if (event >= 0) counts[i * CELL + strand + event]++;
      }
    } else if ((operation & 15) === DELETION) {
      for (let i = first; i < last; i++) counts[i * CELL + strand + DELETED]++;
    } else if ((operation & 15) === INSERTION && anchored) {
      if (column > 0 && column <= length) counts[(column - 1) * CELL + strand + INSERTED]++;
      anchored = false;
    }
    if (consumesRead(operation)) at += size;
    if (!consumesReference(operation)) continue;
    column += size;
    anchored = isAligned(operation) || (operation & 15) === DELETION;
  }
}

/** Reversing all of it turns the positions and the strands, and leaves each strand's events backwards. */
function turn(counts: Int32Array): void {
  const backwards = counts.slice().reverse();
  for (let at = 0; at < counts.length; at += EVENTS.length) {
    COMPLEMENTS.forEach((other, event) => (counts[at + event] = backwards[at + EVENTS.length - 1 - other]));
  }
}

interface Work {
  tracks: ReadTrack[];
  reference?: SequenceFile;
  windows: Windows;
  lengths: number[];
}

const countBases = defineTask('loci.baseCounts', async ({ tracks, reference, windows, lengths }: Work, job) => {
  const { contig, start, minus, length } = windows;
  const size = length * CELL;
  const total = start.length * tracks.length * size;
  const data = new Int32Array(zeroedBuffer(4 * total), 0, total);
  const regions = Array.from(start, (first, i) => ({ contig: contig[i], start: first, end: first + length }));
  const reader = reference && new ResidueReader(reference);
  for (const [number, track] of tracks.entries()) {
    const counts = regions.map((_, i) => data.subarray((i * tracks.length + number) * size).subarray(0, size));
    const same = regions.map((region) => {
      let codes: Uint8Array | undefined;
      return (column: number): number => {
        if (reader)
          return (codes ??= reader.read(region.contig, region.start, region.end).map((base) => BASE_CODES[base]))[
            column
          ];
        throw new InputError(`${track.name} has "=" for bases that match the reference.`, 'Give it with --reference.');
      };
    });
    await visitReads(
      track,
      regions,
      job,
      (read, i) => read.length > 0 && count(read, counts[i], start[i], same[i]),
      (i) => minus[i] && turn(counts[i]),
    );
  }
  const shape = [start.length, tracks.length, length, STRANDS.length, EVENTS.length];
  return cut('base_counts', { dtype: 'int32', shape, data }, lengths);
});

export function baseCountsEncoding(context: LocusContext): Encoding {
  const { genome, loci, shape } = context.dataset;
  const tracks = readTracksOf(context);
  const names = tracks.map(({ name }) => name);
  const length = extentOf(shape);
  return {
    tensors: [
      {
        name: 'base_counts',
        dtype: 'int32',
        shape: [tracks.length, length, STRANDS.length, EVENTS.length],
        layout: { type: 'dense' },
        names: EVENTS,
        axes: { 0: names, 2: STRANDS },
        along: { axis: 1, step: 1, margin: shape.jitter, turned: { 2: [1, 0], 3: COMPLEMENTS } },
      },
    ],
    method: `At each of ${shape.length} positions, the forward and the reverse reads of ${listed(names)} were counted that have A, C, G, T or a deletion there, or an insertion after it.`,
    warnings: [],
    encode: (lists) =>
      countBases({
        tracks,
        reference: genome.reference,
        windows: windowsOf(loci, joined(lists), length),
        lengths: lists.map((list) => list.length),
      }),
  };
}
