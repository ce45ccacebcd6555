// Whether a FASTQ file's scores are on the scale that they are read on.
import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';

const SAMPLED_READS = 1000;
const SAMPLED_BASES = 500;

// As Phred+33: Solexa's lowest character ";", Phred+64's lowest "@", Illumina's highest "K", and a little past 41 + 64.
const [SOLEXA_LOWEST, PHRED64_LOWEST, PHRED33_HIGHEST, PHRED64_HIGHEST] = [26, 31, 42, 77];

/** Judges from reads spread over the file. A character that the chosen scale lacks is an error. */
export function qualityWarnings(file: SequenceFile): string[] {
  if (!file.qualities) return [];
  const reader = new ResidueReader(file);
  const reads = Math.min(file.lengths.length, SAMPLED_READS);
  const scores = new Uint8Array(SAMPLED_BASES);
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = 0; i < reads; i++) {
    const read = Math.floor((i * file.lengths.length) / reads);
    const count = Math.min(file.lengths[read], SAMPLED_BASES);
    reader.copyQualities(read, 0, count, scores, 0);
    lowest = Math.min(lowest, ...scores.subarray(0, count));
    highest = Math.max(highest, ...scores.subarray(0, count));
  }
  if (file.scale || lowest < SOLEXA_LOWEST || highest <= PHRED33_HIGHEST || highest > PHRED64_HIGHEST) return [];
  const [name, scale] = lowest < PHRED64_LOWEST ? ["Solexa's", 'solexa'] : ['Phred+64', 'phred64'];
  return [
    `The qualities of ${file.content.name} look like ${name}, but are read as Phred+33, which gives scores of ${lowest} to ${highest}. Say which with --qualities ${scale} or --qualities phred33.`,
  ];
}
