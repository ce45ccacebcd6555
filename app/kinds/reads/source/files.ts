import type { Probe } from '../../../dataset/probe.ts';
import { describeFile, formatOf, openAlignments } from '../../../formats/alignments/file.ts';
import { openFasta } from '../../../formats/fasta/fasta.ts';
import { Shelf } from '../../../formats/fasta/shelf.ts';
import type { Opening, ReadFile } from '../../../formats/sam/file.ts';
import { matchReference } from '../../../formats/sam/reference.ts';
import { InputError } from '../../../runtime/errors.ts';
import { fewAtATime } from '../../../runtime/fewAtATime.ts';
import { Job } from '../../../runtime/job.ts';
import { type Headed, widestOf } from './headers.ts';

/** A file whose header has been read and checked against the others'. */
export interface OpenFile extends Headed {
  file: ReadFile;
  opening: Opening;
}

async function openOne(probe: Probe, shelf: Shelf, job: Job): Promise<OpenFile> {
  const { path, name } = probe;
  const format = formatOf(probe);
  if (!format) throw new InputError(`${name} is not a BAM, CRAM or SAM file.`, 'Leave out --kind.');
  const opening = await openAlignments(probe, format, job);
  const text = opening.text && shelf.keep(opening.text, path);
  return { name, header: opening.header, opening, file: { ...describeFile(path, format, opening), name, text } };
}

/** Reads the headers, and matches the reference to them. `held` gathers what must be closed, also after a failure. */
export async function openFiles(
  probes: Probe[],
  reference: string | undefined,
  job: Job,
  held: (() => void)[],
): Promise<{ files: OpenFile[]; widest: OpenFile }> {
  const shelf = new Shelf();
  held.push(() => shelf.close());
  const files = await fewAtATime(probes, (probe) => openOne(probe, shelf, job));
  const widest = widestOf(files);
  if (reference) {
    const fasta = await openFasta(reference, job);
    held.push(() => fasta.close());
    const matched = matchReference(fasta, reference, widest.header.contigs, widest.name);
    for (const { file } of files) file.reference = matched;
  }
  return { files, widest };
}
