// Whether the REF alleles of a VCF file are those of the reference.
import type { CategoryColumn } from '../../../../dataset/column.ts';
import type { SequenceFile } from '../../../../formats/fasta/sequenceIndex.ts';
import { InputError } from '../../../../runtime/errors.ts';
import type { Job, TaskCall } from '../../../../runtime/job.ts';
import { defineTask } from '../../../../runtime/task.ts';
import { counted, formatCount } from '../../../../runtime/wording.ts';
import { type Genome, wrongAssembly } from '../../source/genome.ts';
import type { Loci } from '../../source/loci.ts';
import { contigBasesOf } from '../alleles/contigBases.ts';
import { wordAt } from '../columns.ts';

/** Another assembly disagrees at three sites in four, and a file that was lifted over at a few in a thousand. */
const MOST_DISAGREEING = 0.01;
const SITES_IN_TASK = 2 ** 16;

const [AGREES, DISAGREES, UNKNOWN] = [0, 1, 2];

/** N and the other ambiguous letters agree with anything, but a reference that has only those shows nothing. */
function compare(ref: string, bases: string): number {
  if (!/[ACGT]/.test(bases)) return UNKNOWN;
  if (ref === bases) return AGREES;
  const differs = (base: string, i: number): boolean => base !== bases[i] && /^[ACGT]{2}$/.test(base + bases[i]);
  return bases.length < ref.length || [...ref].some(differs) ? DISAGREES : AGREES;
}

interface Refs extends Pick<Loci, 'contig' | 'start'> {
  reference: SequenceFile;
  refs: string[];
}

const compareRefs = defineTask('loci.refs', ({ reference, contig, start, refs }: Refs) => {
  const basesOf = contigBasesOf(reference);
  return Uint8Array.from(refs, (ref, row) =>
    contig[row] < 0 ? AGREES : compare(ref, basesOf(contig[row]).text(start[row], start[row] + ref.length)),
  );
});

export interface Placed {
  name: string;
  loci: Loci;
  ref: CategoryColumn;
  dropped: Map<number, string>;
}

/** Drops the sites whose REF cannot be confirmed, and says so. If more than a few disagree, it throws. */
export async function checkRefs({ name, loci, ref, dropped }: Placed, genome: Genome, job: Job): Promise<string[]> {
  const { reference } = genome;
  if (!reference) return [];
  const { length } = loci.contig;
  function* calls(reference: SequenceFile): Generator<TaskCall<Uint8Array>> {
    for (let first = 0; first < length; first += SITES_IN_TASK) {
      job.progress(`Comparing ${name} with the reference`, first, length);
      const [contig, start] = [
        loci.contig.slice(first, first + SITES_IN_TASK),
        loci.start.slice(first, first + SITES_IN_TASK),
      ];
      yield compareRefs({ reference, contig, start, refs: Array.from(start, (_, i) => wordAt(ref, first + i)) });
    }
  }
  const counts = [0, 0, 0];
  const outcomes = new Uint8Array(length);
  let done = 0;
  for await (const some of job.map(calls(reference))) {
    outcomes.set(some, done);
    done += some.length;
  }
  outcomes.forEach((outcome, row) => (counts[outcome] += Number(!dropped.has(row))));

  const warnings = [];
  const compared = counts[AGREES] + counts[DISAGREES];
  if (counts[DISAGREES] > 0) {
    const row = outcomes.findIndex((outcome, row) => outcome === DISAGREES && !dropped.has(row));
    const [contig, start, allele] = [loci.contig[row], loci.start[row], wordAt(ref, row).slice(0, 30)];
    const bases = contigBasesOf(reference)(contig).text(start, start + allele.length);
    const place = `${genome.contigs[contig].name}:${formatCount(start + 1)}`;
    const share = `${formatCount(counts[DISAGREES])} of ${counted(compared, 'site')}`;
    const difference = `REF is not the reference's at ${share} (at ${place} it is ${allele}, not ${bases})`;
    if (counts[DISAGREES] > MOST_DISAGREEING * compared) throw wrongAssembly(name, genome, difference);
    warnings.push(`In ${name}, ${difference}. Those are not used.`);
  }
  if (counts[UNKNOWN] > 0) {
    if (compared === 0) {
      throw new InputError(`${genome.name} has N at every site of ${name}.`, 'Check that both are of one assembly.');
    }
    warnings.push(`${genome.name} has N at ${counted(counts[UNKNOWN], 'site')} of ${name}. Those are not used.`);
  }
  const reasons = ['', "has a REF that is not the reference's", 'lies where the reference has N'];
  outcomes.forEach((outcome, row) => outcome !== AGREES && !dropped.has(row) && dropped.set(row, reasons[outcome]));
  return warnings;
}
