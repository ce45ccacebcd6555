// The contigs that loci lie on, and what other files call them.
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import { type Contig, plainContig } from '../../../formats/sam/region.ts';
import { InputError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';

/** The length of a contig that no file gives a length for: past any position that BAM can hold. */
export const UNKNOWN_LENGTH = 2 ** 31 - 1;

/** It can go into a task. With a reference, the contigs are its records. */
export interface Genome {
  /** For messages: the reference's name or, without one, that of the loci's files. */
  name: string;
  contigs: Contig[];
  reference?: SequenceFile;
}

/** Finds the contigs that one file names, whether it writes chr1 or 1. */
export class ContigFinder {
  private readonly exact = new Map<string, number>();
  private readonly plain = new Map<string, number>();
  private renamed?: [theirs: string, ours: string];

  constructor(
    readonly genome: Genome,
    private readonly fileName: string,
  ) {
    genome.contigs.forEach(({ name }, contig) => this.note(name, contig));
  }

  has(name: string): boolean {
    return this.exact.has(name) || this.plain.has(plainContig(name));
  }

  /** The contig's number, or -1. */
  indexOf(name: string): number {
    const known = this.exact.get(name);
    if (known !== undefined) return known;
    const contig = this.plain.get(plainContig(name)) ?? -1;
    if (contig < 0) return -1;
    this.renamed ??= [name, this.genome.contigs[contig].name];
    this.exact.set(name, contig);
    return contig;
  }

  /** As `indexOf`, but a genome with no reference gains a contig that it lacks. */
  add(name: string): number {
    const known = this.indexOf(name);
    if (known >= 0 || this.genome.reference) return known;
    const contig = this.genome.contigs.push({ name, length: UNKNOWN_LENGTH }) - 1;
    this.note(name, contig);
    return contig;
  }

  /** The notice, if a contig was found under another name. */
  get warnings(): string[] {
    if (!this.renamed) return [];
    const [theirs, ours] = this.renamed;
    return [
      `${this.fileName} and ${this.genome.name} name contigs differently, so "${theirs}" is read as "${ours}", and the others likewise.`,
    ];
  }

  private note(name: string, contig: number): void {
    if (!this.exact.has(name)) this.exact.set(name, contig);
    if (!this.plain.has(plainContig(name))) this.plain.set(plainContig(name), contig);
  }
}

export function wrongAssembly(file: string, genome: Genome, difference: string): InputError {
  return new InputError(
    `${file} is of another assembly than ${genome.name}: ${difference}.`,
    'Choose files of one assembly, or lift one over.',
  );
}

export interface Matching {
  /** For each contig of the file, the genome's, or -1. */
  ours: Int32Array;
  /** For each contig of the genome, the file's, or -1. */
  theirs: Int32Array;
  warnings: string[];
}

/**
 * Matches the contigs that a file declares. Lengths that differ are an error, and those that the genome did not know
 * it learns, so call this while the source is being opened.
 */
export function matchContigs(
  genome: Genome,
  declared: readonly { name: string; length?: number }[],
  file: string,
): Matching {
  const finder = new ContigFinder(genome, file);
  const named = new Set(declared.map(({ name }) => name));
  const ours = new Int32Array(declared.length).fill(-1);
  const theirs = new Int32Array(genome.contigs.length).fill(-1);
  const warnings: string[] = [];
  declared.forEach(({ name, length }, own) => {
    const contig = finder.indexOf(name);
    const known = genome.contigs.at(contig);
    // A file with both 1 and chr1, as one aligned to two species has, means chr1 by chr1.
    if (contig < 0 || !known || (known.name !== name && named.has(known.name))) return;
    if (length && known.length === UNKNOWN_LENGTH) known.length = length;
    if (length && length !== known.length) {
      const difference = `${name} is ${formatCount(length)} bases in it, not ${formatCount(known.length)}`;
      // hg19 and GRCh37 are one assembly but for their mitochondria.
      if (plainContig(name) !== 'm' || name === known.name) throw wrongAssembly(file, genome, difference);
      warnings.push(
        `${file} has other mitochondria than ${genome.name} (${difference}), and nothing is read from them.`,
      );
    } else [ours[own], theirs[contig]] = [contig, own];
  });
  return { ours, theirs, warnings: [...finder.warnings, ...warnings] };
}
