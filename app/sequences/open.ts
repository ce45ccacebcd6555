import type { Probe } from '../dataset/kind.ts';
import type { Fasta } from '../fasta/fasta.ts';
import { firstWithName } from '../fasta/headers.ts';
import type { SourceOptions } from '../recipe.ts';
import type { Job } from '../runtime/job.ts';
import { counted } from '../runtime/wording.ts';
import { detectAlphabet } from './alphabet.ts';
import { SequenceDataset } from './dataset.ts';
import { annotate, openParents } from './parents.ts';
import { selectRecords } from './selection.ts';

function flawsOf(fasta: Fasta): string[] {
  const warnings = [];
  const nameOf = (record: number): string => `"${fasta.headers.name(record).slice(0, 100)}"`;
  if (fasta.unreadable.size > 0) {
    const [[record, reason]] = fasta.unreadable;
    const count = counted(fasta.unreadable.size, 'sequence');
    warnings.push(`${count} cannot be used. The first, ${nameOf(record)}, ${reason.replace(/\.$/, '')}.`);
  }
  // In FASTQ a repeated name is a read's mate.
  if (fasta.file.qualities) return warnings;
  const repeats = firstWithName(fasta.file.headers).filter((first, record) => first !== record);
  if (repeats.length > 0) {
    const count = counted(repeats.length, 'sequence repeats', 'sequences repeat');
    warnings.push(`${count} an earlier name, such as ${nameOf(repeats[0])}. All are kept; a look-up finds the first.`);
  }
  return warnings;
}

export async function openSequences(probe: Probe, source: SourceOptions, job: Job): Promise<SequenceDataset> {
  const parents = await openParents(probe, source, job);
  const { fasta, warnings } = parents;
  try {
    const { alphabet, stranger } = source.alphabet ? { alphabet: source.alphabet } : detectAlphabet(fasta);
    if (stranger !== undefined) {
      const [most, other] = alphabet === 'protein' ? ['protein', 'DNA or RNA'] : [alphabet.toUpperCase(), 'a protein'];
      const name = fasta.headers.name(stranger);
      warnings.push(`The file is read as ${most}, but "${name}" looks like ${other}. Divide it, or set --alphabet.`);
    }
    warnings.push(...flawsOf(fasta));
    await annotate(parents, source, job);
    return new SequenceDataset(source, parents, alphabet, await selectRecords(parents, alphabet, source, job));
  } catch (error) {
    fasta.close();
    throw error;
  }
}
