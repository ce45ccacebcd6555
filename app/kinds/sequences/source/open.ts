import type { Probe } from '../../../dataset/probe.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import type { Fasta } from '../../../formats/fasta/fasta.ts';
import { firstWithName } from '../../../formats/fasta/headers.ts';
import { UsageError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { counted } from '../../../runtime/wording.ts';
import { possibleLabels } from '../../../steps/labels/guess.ts';
import { SequenceDataset } from '../dataset.ts';
import type { SequenceRecipe } from '../options.ts';
import { selectRecords } from '../records/selection.ts';
import { joinMates } from './mates.ts';
import { settleAlphabet } from './mixture.ts';
import { annotate, openParents } from './parents.ts';

function flawsOf(fasta: Fasta, mates: Groups | undefined): string[] {
  const warnings: string[] = [];
  const nameOf = (record: number): string => `"${fasta.headers.name(record).slice(0, 100)}"`;
  if (fasta.unreadable.size > 0) {
    const [[record, reason]] = fasta.unreadable;
    const count = counted(fasta.unreadable.size, 'sequence');
    warnings.push(`${count} cannot be used. The first, ${nameOf(record)}, ${reason.replace(/\.$/, '')}.`);
  }
  // In FASTQ a repeated name is a read's mate.
  if (fasta.file.qualities) return warnings;
  const areMates = (a: number, b: number): boolean => mates !== undefined && mates[a] === mates[b];
  const repeats = firstWithName(fasta.file.headers).filter(
    (first, record) => first !== record && !areMates(first, record),
  );
  if (repeats.length > 0) {
    const count = counted(repeats.length, 'sequence repeats', 'sequences repeat');
    warnings.push(`${count} an earlier name, such as ${nameOf(repeats[0])}. All are kept; a look-up finds the first.`);
  }
  return warnings;
}

export async function openSequences(
  probes: Probe[],
  source: SequenceRecipe['source'],
  job: Job,
): Promise<SequenceDataset> {
  if (source.intervals && probes.length > 1) {
    throw new UsageError('--intervals takes one file of sequences.', 'Join the files of the reference with cat.');
  }
  const parents = await openParents(probes, source, job);
  const { fasta: whole } = parents;
  try {
    const { fasta, alphabet, warnings } = await settleAlphabet(parents, source, job);
    parents.fasta = fasta;
    parents.warnings.push(...warnings);
    await joinMates(parents, alphabet, source, job);
    parents.warnings.push(...flawsOf(whole, parents.mates));
    await annotate(parents, source, job);
    const dataset = new SequenceDataset(source, parents, alphabet, await selectRecords(parents, alphabet, source, job));
    const possible = await possibleLabels(
      dataset.labels.map((name) => ({ name })),
      (name) => dataset.column(name, job),
      dataset.warnings,
    );
    return Object.assign(dataset, { labels: possible.map(({ name }) => name) });
  } catch (error) {
    parents.close();
    throw error;
  }
}
