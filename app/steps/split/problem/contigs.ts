// Splits that the user names by their contigs. Such a split holds those and nothing else.
import { DROPPED } from '../../../dataset/assignment.ts';
import type { Spans } from '../../../dataset/similarity.ts';
import { plainContig } from '../../../formats/sam/region.ts';
import { InputError, UsageError } from '../../../runtime/errors.ts';
import { listed } from '../../../runtime/wording.ts';
import { methodOf, type MethodOptions, namedContigs, namesBoth, namesContigs, type SplitContext } from '../options.ts';
import type { Placement, Problem } from './problem.ts';
import { countParts, THREE_WAY, TRAIN } from './targets.ts';

export function checkNamedContigs(options: MethodOptions): void {
  if (!namesContigs(options)) return;
  const flags = '--test-contigs and --valid-contigs';
  if (methodOf(options) !== 'group') {
    throw new UsageError(
      `${flags} belong to the group method, and this is the ${methodOf(options)} method.`,
      'Give one or the other. To hold out those contigs without leaks, add --clean to them.',
    );
  }
  if (options.folds) throw new UsageError(`${flags} cannot make folds.`, 'Leave them out, or --folds.');
  if (options.fractions && namesBoth(options)) {
    throw new UsageError(`${flags} decide the sizes.`, 'Leave out --fractions.');
  }
}

/** By its own name or, failing that, as 1 for chr1. */
function contigNamed({ references }: Spans, wanted: string): number {
  const names = references.map(({ name }) => name);
  const contig = names.includes(wanted) ? names.indexOf(wanted) : names.map(plainContig).indexOf(plainContig(wanted));
  if (contig < 0) throw new InputError(`There is no contig "${wanted}".`, `Choose from ${listed(names)}.`);
  return contig;
}

export function placeNamedContigs({ split }: Placement, windows: Spans, options: MethodOptions): void {
  const partOf = new Map<number, number>();
  namedContigs(options).forEach((names, part) => {
    for (const name of names ?? []) {
      const contig = contigNamed(windows, name);
      if ((partOf.get(contig) ?? part) !== part)
        throw new UsageError(`${name} is named for both valid and test.`, 'Name it for one.');
      partOf.set(contig, part);
    }
  });
  windows.reference.forEach((contig, record) => {
    if (split[record] !== DROPPED) split[record] = partOf.get(contig) ?? split[record];
  });
}

/** A named split has the size that it has, and the others divide the rest in the ratio of `shares`. */
export function aroundNamedContigs(
  split: Uint8Array,
  shares: number[],
  { recipe, dataset }: SplitContext,
): Pick<Problem, 'shares' | 'full'> {
  const named = namedContigs(recipe.split);
  const full = named.map((names) => names !== undefined);
  const counts = countParts(split, DROPPED);
  const empty = full.findIndex((isNamed, part) => isNamed && counts[part] === 0);
  if (empty >= 0) {
    throw new InputError(
      `${dataset.name} has no ${dataset.noun} to put in ${THREE_WAY[empty]} on ${listed(named[empty] ?? [])}.`,
      'Name other contigs, or check the filters.',
    );
  }
  const kept = counts.reduce((sum, count) => sum + count);
  const rest = full.reduce((left, isNamed, part) => left - (isNamed ? counts[part] : 0), kept);
  if (rest === 0 || shares[TRAIN] === 0)
    throw new InputError('The contigs that are held out leave nothing to train on.', 'Name fewer.');
  const open = shares.reduce((sum, share, part) => sum + (full[part] ? 0 : share), 0);
  return { full, shares: shares.map((share, part) => (full[part] ? counts[part] : (rest * share) / open) / kept) };
}

/** "with chr10 as valid, and chr1 and chr8 as test". */
export function namedContigsClause(options: MethodOptions): string | undefined {
  const parts = namedContigs(options).flatMap((names, part) =>
    names ? `${listed(names, Infinity)} as ${THREE_WAY[part]}` : [],
  );
  return parts.length > 0 ? `with ${parts.join(', and ')}` : undefined;
}
