import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import { defineTask } from '../../../runtime/task.ts';
import { reverseComplement } from '../../residues/alphabet.ts';
import type { Windows } from './windows.ts';

/** Reads windows of the reference, in its own case, each on its locus's strand. */
export class WindowReader {
  private readonly reader: ResidueReader;

  constructor(reference: SequenceFile) {
    this.reader = new ResidueReader(reference);
  }

  read({ contig, start, minus, length }: Windows, window: number): Uint8Array {
    const bases = this.reader.read(contig[window], start[window], start[window] + length);
    return minus[window] ? reverseComplement(bases) : bases;
  }
}

/** The shares of G and C among the definite bases, and of the rest among all. */
export function compositionOf(bases: Uint8Array): { gc: number; ambiguous: number } {
  const counts = new Uint32Array(32);
  for (let i = 0; i < bases.length; i++) counts[bases[i] & 31]++;
  const [a, c, g, t] = Array.from(Buffer.from('ACGT'), (letter) => counts[letter & 31]);
  return { gc: (c + g) / (a + c + g + t), ambiguous: 1 - (a + c + g + t) / bases.length };
}

export const measureWindows = defineTask(
  'loci.composition',
  ({ reference, windows }: { reference: SequenceFile; windows: Windows }, job) => {
    const reader = new WindowReader(reference);
    const [gc, ambiguous] = [0, 1].map(() => new Float64Array(windows.start.length));
    for (let i = 0; i < gc.length; i++) {
      job.check();
      ({ gc: gc[i], ambiguous: ambiguous[i] } = compositionOf(reader.read(windows, i)));
    }
    return { gc, ambiguous };
  },
);
