import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { InputError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask, shared } from '../../runtime/task.ts';
import { formatCount, listed } from '../../runtime/wording.ts';
import type { Fasta } from '../fasta/fasta.ts';
import { ResidueReader } from '../fasta/residueReader.ts';
import type { SequenceFile } from '../fasta/sequenceIndex.ts';
import { type Header, headerLines } from './header.ts';
import { type Contig, similarContig } from './region.ts';

/** A FASTA whose names and lengths agree with a header. It can go into a task. */
export interface Reference {
  name: string;
  file: SequenceFile;
  /** For each contig of the header, its record in the FASTA or -1. */
  records: Int32Array;
}

export function wrongReference(file: string, difference: string): InputError {
  return new InputError(
    `${file} was aligned to another reference: ${difference}.`,
    'Choose the FASTA that it was aligned to.',
  );
}

/** The FASTA may lack contigs, as one of a single chromosome does, but those that it has must be the right length. */
export function matchReference(fasta: Fasta, path: string, contigs: Contig[], file: string): Reference {
  const name = basename(path);
  const records = Int32Array.from(contigs, (contig) => fasta.indexOf(contig.name));
  contigs.forEach((contig, i) => {
    if (records[i] < 0 || fasta.lengths[records[i]] === contig.length) return;
    const [ours, theirs] = [contig.length, fasta.lengths[records[i]]].map(formatCount);
    throw wrongReference(file, `${contig.name} is ${ours} bases in it and ${theirs} in ${name}`);
  });
  if (contigs.length > 0 && records.every((record) => record < 0)) {
    const similar = similarContig(contigs[0].name, fasta.names());
    const theirs = similar ? `calls it ${similar}` : `has ${listed(fasta.names(), 3)}`;
    throw wrongReference(file, `it has the contig ${contigs[0].name}, and ${name} ${theirs}`);
  }
  return { name, file: fasta.file, records: shared(records) };
}

/** In place. */
export function upperCased(bases: Uint8Array): Uint8Array {
  for (let i = 0; i < bases.length; i++) bases[i] &= ~((bases[i] >> 1) & 0x20);
  return bases;
}

/** Reads upper-case bases by the header's contig numbers. */
export class ReferenceReader {
  private readonly reader: ResidueReader;

  constructor(readonly reference: Reference) {
    this.reader = new ResidueReader(reference.file);
  }

  has(contig: number): boolean {
    return this.reference.records[contig] >= 0;
  }

  /** Fewer than asked for where the contig ends. */
  read(contig: number, start: number, end: number): Uint8Array {
    return upperCased(this.reader.read(this.reference.records[contig], start, end));
  }

  /** As the M5 of a header line is made (SAM spec 1.3.2). */
  md5(contig: number, start: number, end: number, job?: Job): string {
    const hash = createHash('md5');
    const last = Math.min(end, this.reference.file.lengths[this.reference.records[contig]]);
    for (let at = start; at < last; at += 2 ** 20) {
      job?.check();
      hash.update(this.read(contig, at, Math.min(last, at + 2 ** 20)));
    }
    return hash.digest('hex');
  }
}

const contigMd5 = defineTask('reads.md5', ({ reference, contig }: { reference: Reference; contig: number }, job) =>
  new ReferenceReader(reference).md5(contig, 0, Infinity, job),
);

/** Compares the contigs that the FASTA has with their checksums in the header. */
export async function checkMd5s(
  reference: Reference,
  header: Header,
  contigs: number[],
  file: string,
  job: Job,
): Promise<void> {
  const stated = headerLines(header.text, 'SQ').map(({ M5 }) => M5?.toLowerCase());
  const checked = contigs.filter((contig) => stated[contig] && reference.records[contig] >= 0);
  let done = 0;
  for await (const md5 of job.map(checked.map((contig) => contigMd5({ reference, contig })))) {
    const contig = checked[done++];
    if (md5 !== stated[contig]) {
      throw wrongReference(
        file,
        `${header.contigs[contig].name} has other bases in ${reference.name} (its MD5 differs)`,
      );
    }
    job.progress('Checking the reference', done, checked.length);
  }
}
