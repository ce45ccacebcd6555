import { InputError, UsageError } from '../../../runtime/errors.ts';
import { counted, formatCount } from '../../../runtime/wording.ts';
import type { KmerSearch } from './kmers/kmers.ts';
import { K, MOST_RECORDS } from './kmers/sketch.ts';
import { DEFAULT_OVERLAP, type SearchRecipe } from './options.ts';
import { residueCount, rowsUpTo, type SequenceSource } from './source.ts';

/** The records among which shared regions are sought, and what chooses the pairs. */
export interface LocalSearch {
  rows: Uint32Array;
  candidates: 'all' | 'prefilter';
  minOverlap: number;
}

/** How the pairs of a dataset are compared. It depends on the lengths and the recipe, and never on the machine. */
export interface Plan {
  /** The records that are aligned with each other, and what chooses the pairs. */
  alignment?: { rows: Uint32Array; candidates: 'all' | 'prefilter' | 'mmseqs2' };
  kmers?: KmerSearch;
  /** It is planned whether shared regions count or only get a second look. */
  local?: LocalSearch;
}

export const limits = {
  /** Longer nucleotide sequences are compared by k-mers: they rearrange, so one global alignment says little. */
  alignedBases: 10_000,
  proteinLength: 50_000,
  alignedResidues: 1e9,
  /** Up to this many cells of alignment matrices, every pair is aligned without being asked. */
  exhaustiveCells: 1.5e11,
  exhaustiveLocalCells: 1e10,
  /** A genome's repeats make a tenth of its pairs of windows worth aligning, so past this only their k-mers are compared. */
  localWindowBases: 5e6,
  kmers: 2 ** 25,
  exhaustiveKmers: 2 ** 27,
};

function cellsOfAllPairs(source: SequenceSource, rows: Uint32Array): number {
  return (residueCount(source, rows) ** 2 / 2) * (source.alphabet === 'dna' ? 2 : 1);
}

function planAlignment(source: SequenceSource, rows: Uint32Array, { split }: SearchRecipe): Plan['alignment'] {
  const residues = residueCount(source, rows);
  if (residues > limits.alignedResidues) {
    throw new InputError(
      `${source.name} has ${formatCount(residues)} residues, and at most ${formatCount(limits.alignedResidues)} can be aligned.`,
      'Cluster it with another tool, and split with --method group.',
    );
  }
  if (split.aligner === 'mmseqs2') return { rows, candidates: 'mmseqs2' };
  const few = cellsOfAllPairs(source, rows) <= limits.exhaustiveCells;
  return { rows, candidates: split.exhaustive || few ? 'all' : 'prefilter' };
}

function planLocal(source: SequenceSource, { alignment }: Plan, { split }: SearchRecipe): Plan['local'] {
  const rows = alignment?.rows ?? rowsUpTo(source, limits.alignedBases);
  const everyWindow = rows.length === rowsUpTo(source).length && residueCount(source, rows) <= limits.localWindowBases;
  if (!alignment && !everyWindow) return undefined;
  const few = cellsOfAllPairs(source, rows) <= limits.exhaustiveLocalCells;
  return {
    rows,
    candidates: split.exhaustive || few ? 'all' : 'prefilter',
    minOverlap: split.minOverlap ?? DEFAULT_OVERLAP,
  };
}

function planKmers(source: SequenceSource, rows: Uint32Array, firstQuery: number, { split }: SearchRecipe): KmerSearch {
  const bases = residueCount(source, rows);
  if (rows.length > MOST_RECORDS) {
    throw new InputError(
      `${source.name} gives ${counted(rows.length, 'record')}, and at most ${formatCount(MOST_RECORDS)} can be compared by k-mers.`,
      'Use longer windows or a longer stride.',
    );
  }
  if (split.exhaustive && bases > limits.exhaustiveKmers) {
    throw new InputError(
      `${source.name} gives ${formatCount(bases)} bases, and every k-mer can be compared for at most ${formatCount(limits.exhaustiveKmers)}.`,
      'Leave out --exhaustive.',
    );
  }
  const thinning = split.exhaustive ? 1 : 2 ** Math.max(0, Math.ceil(Math.log2(bases / limits.kmers)));
  return { rows, firstQuery, thinning };
}

export function planSearch(source: SequenceSource, recipe: SearchRecipe): Plan {
  const plan = planWhole(source, recipe);
  return { ...plan, local: planLocal(source, plan, recipe) };
}

function planWhole(source: SequenceSource, recipe: SearchRecipe): Plan {
  const mmseqs = recipe.split.aligner === 'mmseqs2';
  if (mmseqs && recipe.split.exhaustive) {
    throw new UsageError('MMseqs2 does not compare every pair.', 'Give either --exhaustive or --aligner mmseqs2.');
  }
  const all = rowsUpTo(source);
  if (source.alphabet === 'protein') {
    const long = all.find((row) => source.lengths[row] > limits.proteinLength);
    if (long === undefined) return { alignment: planAlignment(source, all, recipe) };
    throw new InputError(
      `Record ${long} of ${source.name} has ${formatCount(source.lengths[long])} residues, and proteins of at most ${formatCount(limits.proteinLength)} can be aligned.`,
      'Cut them into windows with --window.',
    );
  }

  // Two copies of a stretch are cut at different places, so their windows would align only in part.
  const windows = (recipe.source.window ?? 0) >= K;
  const short = windows ? new Uint32Array() : rowsUpTo(source, limits.alignedBases);
  if (short.length === all.length) return { alignment: planAlignment(source, all, recipe) };
  if (mmseqs && short.length < 2) {
    throw new UsageError(
      `${windows ? 'Windows' : 'The long sequences'} of ${source.name} are compared by k-mers, not aligned.`,
      'Leave out --aligner.',
    );
  }
  const rows = new Uint32Array(all.length);
  rows.set(short);
  rows.set(windows ? all : all.filter((row) => source.lengths[row] > limits.alignedBases), short.length);
  return {
    alignment: short.length < 2 ? undefined : planAlignment(source, short, recipe),
    kmers: planKmers(source, rows, short.length, recipe),
  };
}
