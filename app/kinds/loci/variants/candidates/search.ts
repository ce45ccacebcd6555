// The search for candidates, divided among the threads.
import { asCategories, type CategoryColumn, type Column } from '../../../../dataset/column.ts';
import { joinColumns } from '../../../../dataset/several/columns.ts';
import { wrongReference } from '../../../../formats/sam/reference.ts';
import type { Region } from '../../../../formats/sam/region.ts';
import { InputError } from '../../../../runtime/errors.ts';
import { Growing } from '../../../../runtime/growing.ts';
import type { Job, TaskCall } from '../../../../runtime/job.ts';
import { formatShare } from '../../../../runtime/wording.ts';
import { MOST_SITES } from '../columns.ts';
import { countCandidates, type Counted, type Search } from './count.ts';

const BASES_IN_TASK = 2 ** 18;

/** Reads differ from another sequence at three bases in four, and after bisulfite at one. */
const MOST_MISMATCHES = 0.5;
const FEWEST_TO_JUDGE = 1000;

const NUMBERS = ['contig', 'position', 'depth', 'altReads'] as const;
const ALLELES = ['ref', 'alt'] as const;

/** In the genome's order. */
export type Candidates = Record<(typeof NUMBERS)[number], Uint32Array> &
  Record<(typeof ALLELES)[number], CategoryColumn>;

/** Long regions are cut, and short ones go together. */
function* sharesOf(regions: Region[], size: number): Generator<Region[]> {
  let share: Region[] = [];
  let room = size;
  for (const { contig, start: first, end: last } of regions) {
    for (let start = first; start < last;) {
      const end = Math.min(last, start + room);
      share.push({ contig, start, end });
      [start, room] = [end, room - (end - start)];
      if (room > 0) continue;
      yield share;
      [share, room] = [[], size];
    }
  }
  if (share.length > 0) yield share;
}

export async function searchCandidates(
  search: Search,
  name: string,
  job: Job,
  size = BASES_IN_TASK,
): Promise<Candidates> {
  const shares = [...sharesOf(search.regions, size)];
  function* calls(): Generator<TaskCall<Counted>> {
    for (const regions of shares) yield countCandidates({ ...search, regions });
  }
  const numbers = NUMBERS.map(() => new Growing(Uint32Array));
  const alleles = ALLELES.map((): { length: number; column: Column }[] => []);
  let [done, bases, mismatches] = [0, 0, 0];
  for await (const { candidates, ...seen } of job.map(calls())) {
    job.progress('Finding candidates', ++done, shares.length);
    [bases, mismatches] = [bases + seen.bases, mismatches + seen.mismatches];
    if (bases >= FEWEST_TO_JUDGE && mismatches > MOST_MISMATCHES * bases) {
      const share = formatShare(mismatches / bases);
      throw wrongReference(name, `${share} of its bases differ from ${search.reference.content.name}`);
    }
    if (numbers[0].length + candidates.length > MOST_SITES) {
      throw new InputError(
        `${name} has more than 16 million candidates, which is the limit.`,
        'Raise --min-snp-fraction and --min-indel-fraction, or use --contigs.',
      );
    }
    NUMBERS.forEach((key, i) => candidates.forEach((candidate) => numbers[i].push(candidate[key])));
    ALLELES.forEach((key, i) => {
      const values = candidates.map((candidate) => candidate[key]);
      alleles[i].push({ length: values.length, column: asCategories({ type: 'text', values }) });
    });
  }
  const [contig, position, depth, altReads] = numbers.map((values) => values.finish());
  const [ref, alt] = alleles.map((pieces) => joinColumns('category', pieces) as CategoryColumn);
  return { contig, position, depth, altReads, ref, alt };
}
