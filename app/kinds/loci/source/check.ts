// Options that cannot be followed together, or on these files.
import { flagOf } from '../../../dataset/optionText.ts';
import type { Probe } from '../../../dataset/probe.ts';
import { formatOf } from '../../../formats/alignments/file.ts';
import { UsageError } from '../../../runtime/errors.ts';
import type { LocusSource } from '../options.ts';
import { isVcf } from './detect.ts';

/** Each means nothing without the other. */
const NEEDS = [
  ['stride', 'tile'],
  ['backgroundSeed', 'background'],
  ['background', 'reference'],
  ['candidates', 'reference'],
] as const;

const isFasta = ({ head }: Probe): boolean => /^\s*>/.test(Buffer.from(head.subarray(0, 100)).toString());

function checkFile(file: Probe, { tile, candidates }: LocusSource): void {
  const { name } = file;
  if (tile && !isFasta(file))
    throw new UsageError(
      `--tile cuts a FASTA file, and ${name} is not one.`,
      'Open the reference, and give this with --tracks if it is a track.',
    );
  if (candidates && !formatOf(file))
    throw new UsageError(`--candidates looks through reads, and ${name} holds none.`, 'Open a BAM or CRAM file.');
  if (!tile && isFasta(file))
    throw new UsageError(
      `${name} holds sequences, not loci.`,
      'Cut it with --tile, or give it as the --reference of a BED or VCF file.',
    );
  if (!candidates && formatOf(file))
    throw new UsageError(
      `${name} holds reads, not loci.`,
      'Find sites with --candidates, or give it as the --tracks of a BED or VCF file.',
    );
}

export function checkOptions(files: Probe[], source: LocusSource): void {
  const { tile, candidates, reference } = source;
  if (tile && candidates) throw new UsageError('--tile and --candidates both make the loci.', 'Give one of them.');
  for (const file of files) checkFile(file, source);
  if (tile && (files.length > 1 || (reference && reference !== files[0].path))) {
    throw new UsageError('--tile cuts one FASTA file, which is also the reference.', 'Name that file alone.');
  }
  const forIntervals = (['centre', 'background'] as const).find((key) => source[key] !== undefined);
  if (forIntervals && (tile ?? candidates ?? isVcf(files[0]))) {
    throw new UsageError(`${flagOf(forIntervals)} is for a file of peaks or other intervals.`, 'Leave it out.');
  }
  for (const [key, other] of NEEDS) {
    if (source[key] === undefined || source[key] === false || source[other]) continue;
    throw new UsageError(`${flagOf(key)} needs ${flagOf(other)}.`, 'Give both, or neither.');
  }
}
