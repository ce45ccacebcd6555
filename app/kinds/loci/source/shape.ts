// How long the windows are, and which loci have no room for one.
import type { Basis } from '../../../dataset/kind.ts';
import { UsageError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';
import type { LocusRecipe, LocusSource } from '../options.ts';
import type { Found } from './loci.ts';
import { extentOf, PILEUP_LENGTH, type Shape } from './windows.ts';

const USUAL_LENGTH = 1000;
/** An interval shorter than this marks a place, as a summit or a start site does, and is no window. */
const SHORTEST_WINDOW = 20;
/** Sixteen times the longest context that models are trained on. */
const LONGEST = 2 ** 24;

function guessLength({ noun, loci: { contig, start, end }, warnings }: Found): number {
  if (noun === 'variant' || noun === 'candidate') return PILEUP_LENGTH;
  const widths = new Set(end.map((last, row) => last - start[row]).filter((_, row) => contig[row] >= 0));
  const [width] = widths;
  if (widths.size === 1 && (noun === 'tile' || width >= SHORTEST_WINDOW)) return width;
  warnings.push(`Each window is ${formatCount(USUAL_LENGTH)} bases around its centre. Choose another with --length.`);
  return USUAL_LENGTH;
}

export function shapeOf(found: Found, source: LocusSource): Shape {
  const length = source.length ?? guessLength(found);
  const shape = { length, trackLength: source.trackLength ?? length, jitter: source.jitter ?? 0 };
  if ((shape.length - shape.trackLength) % 2 !== 0) {
    found.warnings.push(
      '--length and --track-length differ by an odd number, so sequence and tracks line up one base differently on the two strands, and the loader will not reverse-complement them.',
    );
  }
  if (extentOf(shape) <= LONGEST) return shape;
  throw new UsageError(
    `A window of ${formatCount(extentOf(shape))} bases is past the limit of ${formatCount(LONGEST)}.`,
    'Use a shorter --length.',
  );
}

/** Other kinds take `length` with their encoding, and a pileup has its own usual one. */
export function withLengthInSource(recipe: LocusRecipe & Basis): LocusRecipe & Basis {
  const { length: given, ...encoding } = recipe.encoding as LocusRecipe['encoding'] & { length?: number };
  const { source } = recipe;
  if (given && source.length && given !== source.length) {
    throw new UsageError(
      'The recipe has one length in its source and another in its encoding.',
      'Keep that of the source.',
    );
  }
  const length =
    given ?? (encoding.encoding === 'pileup' && !source.tile && !source.length ? PILEUP_LENGTH : undefined);
  return length ? { ...recipe, source: { ...source, length }, encoding } : recipe;
}
