// A BAM or CRAM file as a track.
import type { Probe } from '../../../dataset/probe.ts';
import { describeFile, formatOf, openAlignments } from '../../../formats/alignments/file.ts';
import { findSignposts } from '../../../formats/alignments/sorted.ts';
import type { Opening, ReadFile } from '../../../formats/sam/file.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import type { AlignmentFileOptions } from '../../../formats/sam/options.ts';
import type { Contig } from '../../../formats/sam/region.ts';
import type { Signposts } from '../../../formats/sam/signposts.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { shared } from '../../../runtime/task.ts';
import { type Genome, matchContigs } from '../source/genome.ts';

/** Those that samtools depth leaves out. */
const USUALLY_EXCLUDED = ['secondary', 'qcfail', 'duplicate'] as const;

/** A file whose header has been read. */
export interface OpenedReads {
  file: ReadFile;
  opening: Opening;
  contigs: Contig[];
}

/** It can go into a task, and there is nothing to close. */
export interface ReadTrack {
  name: string;
  file: ReadFile;
  /** For each contig of the genome, the file's, or -1. */
  contigs: Int32Array;
  signposts: Signposts;
  minMapq: number;
  /** Bits of FLAG. */
  excluded: number;
  warnings: string[];
}

export async function openReads(probe: Probe, job: Job): Promise<OpenedReads> {
  const { path, name } = probe;
  const format = formatOf(probe);
  if (format !== 'BAM' && format !== 'CRAM') {
    throw new InputError(
      `${name} is ${format ? 'a SAM file, and reads are found at loci only in' : 'not'} a BAM or CRAM file.`,
      'Make a BAM file with samtools sort.',
    );
  }
  const opening = await openAlignments(probe, format, job);
  return { file: { ...describeFile(path, format, opening), name }, opening, contigs: opening.header.contigs };
}

export async function readTrack(
  { file: opened, opening, contigs }: OpenedReads,
  genome: Genome,
  { minMapq = 0, excludeFlags = [...USUALLY_EXCLUDED] }: Pick<AlignmentFileOptions, 'minMapq' | 'excludeFlags'>,
  job: Job,
): Promise<ReadTrack> {
  const { name } = opened;
  if (contigs.length === 0) throw new InputError(`The reads of ${name} are not aligned.`, 'Align them first.');
  const { ours, theirs, warnings } = matchContigs(genome, contigs, name);
  const reference = genome.reference && { name: genome.name, file: genome.reference, records: shared(ours) };
  const file = { ...opened, reference };
  const matched = [...theirs].filter((contig) => contig >= 0);
  const { signposts, problem } = await findSignposts(file, opening, matched, job);
  if (problem) warnings.push(`${problem}, so the whole file was read. Run samtools index to open it sooner.`);
  const excluded = excludeFlags.reduce<number>((bits, flag) => bits | FLAG[flag], FLAG.unmapped);
  return { name, file, contigs: shared(theirs), signposts, minMapq, excluded, warnings };
}
